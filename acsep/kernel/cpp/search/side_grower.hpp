// Grows the small full components of minimal separators that fit in a bag, one branch at a time.
#pragma once

#include <algorithm>
#include <optional>
#include <utility>

#include "sets/bit_graph.hpp"

namespace acsep {

// A connected set, its boundary, and the vertices that are in the bag so far.
template <class Set> struct Side {
  Set vertices, boundary, bag;
  int most; // vertices that it may come to have
};

template <class Set> class SideGrower {
public:
  SideGrower(const BitGraph<Set> &graph, int k)
      : graph_(graph), k_(k), trees_(graph.n), free_(graph.n) {}

  // Takes the last side, and puts its branches in its place. Returns it with all its boundary in
  // the bag, if it can also stay as it is.
  std::optional<Side<Set>> grow(std::vector<Side<Set>> &sides, Meter &meter) {
    Side<Set> side = std::move(sides.back());
    sides.pop_back();
    int cuts = std::min(k_ + 1 - side.bag.count(), k_ - side.boundary.count_common(side.bag));
    if (cuts < 0 || (cuts == 0 && !flood(side, meter)))
      return std::nullopt;
    const Set closed = side.vertices | side.boundary, outside = graph_.all - closed;
    const Set fixed = side.boundary & side.bag;
    // The closed side never shrinks, and in the end the boundary has at most k vertices.
    const int room = (graph_.n + k_) / 2 - closed.count();
    meter.count((20 + side.boundary.count()) * graph_.step);
    if (room < 0)
      return std::nullopt;
    Word *free = free_.data();
    int count = 0;
    (side.boundary - fixed).for_each([&](int v) {
      const int gain = graph_.rows[v].count_common(outside);
      if (gain == 0) {
        side.vertices.add(v);
        side.boundary.remove(v);
      } else if (gain <= room) {
        free[count++] = Word(gain) << 32 | v;
      } else {
        side.bag.add(v);
        --cuts;
      }
    });
    if (cuts < 0 || too_large(side) || outgrows(side, outside - side.bag, count, cuts, meter) ||
        !fixed.all_of([&](int v) { return graph_.rows[v].meets(outside); }))
      return std::nullopt;
    // Each free vertex in turn moves in, with those before it in the bag. The ones that would add
    // the most to the boundary come first: their branches end soonest.
    std::sort(free, free + count);
    meter.count(8 * count);
    for (; count > 0 && cuts >= 0; --cuts) {
      const int v = static_cast<int>(free[--count] & 0xffffffff);
      Side<Set> grown = side;
      grown.boundary |= graph_.rows[v] & outside;
      grown.vertices.add(v);
      grown.boundary.remove(v);
      sides.push_back(std::move(grown));
      side.bag.add(v);
    }
    if (cuts < 0 || !has_full_component(outside, side.boundary, meter))
      return std::nullopt;
    return side;
  }

private:
  bool too_large(const Side<Set> &side) const {
    return side.vertices.count() > std::min(side.most, (graph_.n - side.boundary.count()) / 2);
  }

  // With no room in the bag, the side takes in all that it reaches. Returns whether it stays small.
  bool flood(Side<Set> &side, Meter &meter) const {
    for (Set free = side.boundary - side.bag; free.any(); free = side.boundary - side.bag) {
      side.vertices |= free;
      side.boundary = (side.boundary | graph_.reach(free)) - side.vertices;
      meter.count((5 + free.count()) * graph_.step);
      if (too_large(side))
        return false;
    }
    return side.boundary.count() <= k_;
  }

  // Whether the side must become too large, if just `cuts` more vertices can go into the bag.
  //
  // Disjoint trees grow outwards from the free vertices, by a vertex each in turn. A tree without a
  // cut ends up within the side. Saving a cut would add more to the side than it takes from the
  // boundary, so all the cuts count as made.
  bool outgrows(const Side<Set> &side, Set unused, int growing, int cuts, Meter &meter) {
    const int boundary = side.boundary.count() - growing + cuts;
    int room = std::min(side.most, (graph_.n - boundary) / 2) - side.vertices.count();
    Set *trees = trees_.data();
    for (int i = 0; i < growing; ++i)
      trees[i] = graph_.rows[free_[i] & 0xffffffff];
    while (growing > cuts) {
      if ((room -= growing - cuts) < 0)
        return true;
      meter.count(2 * growing * graph_.step);
      for (int i = 0, count = std::exchange(growing, 0); i < count; ++i)
        if (const int v = (trees[i] & unused).first(); v >= 0) {
          unused.remove(v);
          trees[growing++] = trees[i] | graph_.rows[v];
        }
    }
    return false;
  }

  bool has_full_component(const Set &region, const Set &separator, Meter &meter) {
    parts_.clear();
    graph_.split(region, region, separator, parts_, meter);
    return std::any_of(parts_.begin(), parts_.end(),
                       [&](const Component<Set> &part) { return part.neighbours == separator; });
  }

  const BitGraph<Set> &graph_;
  const int k_;
  std::vector<Set> trees_; // the neighbours of each
  std::vector<Word> free_; // gain and vertex
  std::vector<Component<Set>> parts_;
};

} // namespace acsep
