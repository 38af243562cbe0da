// Lists the small full components of the minimal separators of size at most k.
//
// That is most of the work of the separator search, and any number of threads can share it. Each
// takes a side from a common pool, grows it for a while, and puts back what is unfinished.
#pragma once

#include <algorithm>
#include <memory>
#include <mutex>
#include <numeric>
#include <utility>

#include "search/search.hpp"
#include "sets/bit_graph.hpp"
#include "sets/storage.hpp"

namespace acsep {

template <class Set> class SideLister {
public:
  // The result. It is the caller's once `run` has returned true.
  std::vector<std::unique_ptr<Arena<Set>>> by_size;

  SideLister(const BitGraph<Set> &graph, int k, const Symmetry &symmetry)
      : by_size(graph.n + 1), graph_(graph), k_(k) {
    for (const auto &[first, barred] : symmetry.sides) {
      const Set side = graph_.numbering.template inward<Set>(first);
      pool_.push_back(
          {side, graph_.reach(side) - side, graph_.numbering.template inward<Set>(barred)});
    }
    if (!pool_.empty())
      return;
    // A side grows from its vertex of highest degree, which bars the most from the other sides.
    std::vector<int> starts(graph_.n);
    std::iota(starts.begin(), starts.end(), 0);
    std::stable_sort(starts.begin(), starts.end(),
                     [&](int u, int v) { return graph_.rows[u].count() > graph_.rows[v].count(); });
    Set earlier = graph_.none;
    for (int v : starts) {
      Set side = graph_.none;
      side.add(v);
      pool_.push_back({side, graph_.rows[v], earlier});
      earlier.add(v);
    }
  }

  // Returns whether the list is complete. It never is after a call that has thrown.
  bool run(std::int64_t budget, Meter &meter) {
    const std::int64_t end = meter.work() + budget;
    Hand hand(graph_.n);
    std::unique_lock lock(mutex_);
    while (!pool_.empty() && meter.work() < end) {
      ++busy_;
      hand.sides.push_back(std::move(pool_.back()));
      pool_.pop_back();
      lock.unlock();
      const std::int64_t pause = std::min(end, meter.work() + turn);
      while (!hand.sides.empty() && meter.work() < pause) {
        grow_side(hand, meter);
        meter.spend(20);
      }
      lock.lock();
      put_back(hand);
      --busy_;
    }
    return pool_.empty() && busy_ == 0;
  }

private:
  static constexpr std::int64_t turn = 200'000;

  // A connected side, its boundary, and the vertices that may not enter it.
  struct Side {
    Set vertices, boundary, barred;
  };

  // What one thread works on.
  struct Hand {
    explicit Hand(int n) : trees(n), free(n) {}

    std::vector<Side> sides;
    std::vector<Set> found;
    std::vector<Set> trees; // the neighbours of each
    std::vector<Word> free; // gain and vertex
    std::vector<Component<Set>> parts;
  };

  void put_back(Hand &hand) {
    pool_.insert(pool_.end(), hand.sides.begin(), hand.sides.end());
    hand.sides.clear();
    for (const Set &side : hand.found) {
      auto &list = by_size[side.count()];
      if (!list)
        list = std::make_unique<Arena<Set>>();
      list->add(side);
    }
    hand.found.clear();
  }

  void grow_side(Hand &hand, Meter &meter) const {
    Side side = std::move(hand.sides.back());
    hand.sides.pop_back();
    const Set closed = side.vertices | side.boundary, outside = graph_.all - closed;
    const Set fixed = side.boundary & side.barred;
    // The closed side never shrinks, and in the end the boundary has at most k vertices.
    const int room = (graph_.n + k_) / 2 - closed.count();
    int cuts = k_ - fixed.count(), count = 0;
    meter.count((20 + side.boundary.count()) * graph_.step);
    if (cuts < 0 || room < 0)
      return;
    Word *free = hand.free.data();
    (side.boundary - fixed).for_each([&](int v) {
      const int gain = graph_.rows[v].count_common(outside);
      if (gain == 0) {
        side.vertices.add(v);
        side.boundary.remove(v);
      } else if (gain <= room) {
        free[count++] = Word(gain) << 32 | v;
      } else {
        side.barred.add(v);
        --cuts;
      }
    });
    if (cuts < 0 || side.vertices.count() + closed.count() > graph_.n ||
        outgrows(side, outside, count, cuts, hand, meter) ||
        !fixed.all_of([&](int v) { return graph_.rows[v].meets(outside); }))
      return;
    // Each free vertex in turn moves in, with those before it barred. The ones that would add the
    // most to the boundary come first: their branches end soonest.
    std::sort(free, free + count);
    meter.count(8 * count);
    for (; count > 0 && cuts >= 0; --cuts) {
      const int v = static_cast<int>(free[--count] & 0xffffffff);
      Side grown{side.vertices, side.boundary | (graph_.rows[v] & outside), side.barred};
      grown.vertices.add(v);
      grown.boundary.remove(v);
      hand.sides.push_back(std::move(grown));
      side.barred.add(v);
    }
    if (cuts >= 0 && has_full_component(outside, side.boundary, hand, meter))
      hand.found.push_back(std::move(side.vertices));
  }

  // Whether the side must become too large, if just `cuts` more vertices can stay on its boundary.
  //
  // Disjoint trees grow outwards from the free vertices, by a vertex each in turn. A tree without a
  // cut ends up within the side, and one that meets a barred vertex must have a cut. Saving a cut
  // would add more to the side than it takes from the boundary, so the boundary counts as full.
  bool outgrows(const Side &side, Set unused, int growing, int cuts, Hand &hand,
                Meter &meter) const {
    int room = (graph_.n - k_) / 2 - side.vertices.count();
    Set *trees = hand.trees.data();
    for (int i = 0; i < growing; ++i)
      trees[i] = graph_.rows[hand.free[i] & 0xffffffff];
    while (growing > cuts) {
      if ((room -= growing - cuts) < 0)
        return true;
      meter.count(2 * growing * graph_.step);
      for (int i = 0, count = std::exchange(growing, 0); i < count; ++i) {
        const Set next = trees[i] & unused;
        if (const int barred = (next & side.barred).first(); barred >= 0) {
          if (--cuts < 0)
            return true;
          unused.remove(barred);
        } else if (const int v = next.first(); v >= 0) {
          unused.remove(v);
          trees[growing++] = trees[i] | graph_.rows[v];
        }
      }
    }
    return false;
  }

  bool has_full_component(const Set &region, const Set &separator, Hand &hand, Meter &meter) const {
    hand.parts.clear();
    graph_.split(region, region, separator, hand.parts, meter);
    return std::any_of(hand.parts.begin(), hand.parts.end(),
                       [&](const Component<Set> &part) { return part.neighbours == separator; });
  }

  const BitGraph<Set> &graph_;
  const int k_;
  std::mutex mutex_; // only ever awaited without the GIL, which a checkpoint under it needs
  std::vector<Side> pool_;
  int busy_ = 0; // the threads that hold sides
};

} // namespace acsep
