// The safe reduction rules, driven by a work list. `twin/minors/reduction.py` says why each is
// safe.
#include <array>
#include <map>
#include <queue>

#include "minors/shrinking_graph.hpp"

namespace acsep {
namespace {

class Reducer {
public:
  Reducer(const Adjacency &graph, int lower) : graph_(graph), queued_(graph.size()) {
    result_.lower = lower;
  }

  Reduced run() {
    wake_all();
    // Vertices of high degree wait until nothing else is left, so a hub is not tested again after
    // each of its neighbours.
    while (!low_.empty() || !high_.empty()) {
      auto &queue = low_.empty() ? high_ : low_;
      const int v = queue.front();
      queue.pop();
      queued_[v] &= &queue == &low_ ? ~in_low : ~in_high;
      if (graph_.alive(v))
        examine(v);
    }
    for (int v = 0; v < graph_.size(); ++v)
      if (graph_.alive(v))
        for (int u : graph_.neighbours(v))
          if (v < u)
            result_.ends.insert(result_.ends.end(), {v, u});
    result_.steps = std::move(graph_.steps);
    return std::move(result_);
  }

private:
  using Triple = std::array<int, 3>;
  static constexpr char in_low = 1, in_high = 2;

  void wake(int v) {
    const char flag = graph_.degree(v) <= result_.lower ? in_low : in_high;
    if (!(queued_[v] & flag))
      (flag == in_low ? low_ : high_).push(v);
    queued_[v] |= flag;
  }

  void wake_all() {
    for (int v = 0; v < graph_.size(); ++v)
      if (graph_.alive(v))
        wake(v);
  }

  void examine(int v) {
    const int degree = graph_.degree(v);
    // v is almost simplicial if one neighbour lies in all the non-adjacent pairs: it misses some
    // number of the others, and those miss one each.
    int special = -1, most = 0, twice_pairs = 0, missing_several = 0;
    around_ = graph_.neighbours(v);
    for (int u : around_) {
      const int missing = degree - 1 - graph_.common(u, v);
      twice_pairs += missing;
      missing_several += missing > 1;
      if (missing > most) {
        most = missing;
        special = u;
      }
      if ((missing > 0 && degree > result_.lower) || (missing_several > 1 && degree > 3))
        return;
    }
    if (most == 0 && degree > result_.lower) {
      result_.lower = degree;
      result_.witness_steps = static_cast<int>(graph_.steps.removed.size());
      result_.witness.assign(around_.begin(), around_.end());
      result_.witness.push_back(v);
      wake_all();
    }
    if (twice_pairs == 2 * most)
      contract(v, special);
    else if (degree == 3 && !try_buddy(v))
      try_cubes(v);
  }

  void contract(int v, int into) {
    const std::vector<int> around = graph_.neighbours(v);
    for (int u : graph_.contract(v, into)) {
      const bool smaller = graph_.degree(u) < graph_.degree(into);
      for (int w : graph_.neighbours(smaller ? u : into))
        if (graph_.adjacent(w, smaller ? into : u))
          wake(w);
    }
    for (int u : around)
      wake(u);
  }

  Triple triple(int v) {
    const auto &list = graph_.neighbours(v);
    Triple sorted{list[0], list[1], list[2]};
    std::sort(sorted.begin(), sorted.end());
    return sorted;
  }

  bool try_buddy(int v) {
    const Triple around = triple(v);
    const int buddy = std::exchange(by_neighbours_.try_emplace(around, v).first->second, v);
    if (buddy == v || !graph_.alive(buddy) || graph_.degree(buddy) != 3 || triple(buddy) != around)
      return false;
    contract(v, around[0]);
    contract(buddy, around[1]);
    return true;
  }

  // v may be the corner of a cube, or one of the corner's neighbours.
  void try_cubes(int v) {
    const Triple around = triple(v);
    for (int corner : {v, around[0], around[1], around[2]})
      if (graph_.degree(corner) == 3 && try_cube(corner))
        return;
  }

  bool try_cube(int corner) {
    const Triple near = triple(corner);
    Triple far{};
    for (int u : near)
      if (graph_.degree(u) != 3)
        return false;
    for (int i = 0; i < 3; ++i) {
      far[i] = -1;
      for (int w : triple(near[i]))
        if (w != corner && graph_.adjacent(w, near[(i + 1) % 3]) && !graph_.adjacent(w, corner))
          far[i] = w;
    }
    if (std::count(far.begin(), far.end(), -1) || far[0] == far[1] || far[1] == far[2] ||
        far[0] == far[2])
      return false;
    for (int i = 0; i < 3; ++i)
      contract(near[i], far[i]);
    return true;
  }

  ShrinkingGraph graph_;
  Reduced result_;
  std::queue<int> low_, high_;
  std::vector<char> queued_;
  std::vector<int> around_;
  std::map<Triple, int> by_neighbours_;
};

} // namespace

Reduced reduce(const Adjacency &graph, int lower) { return Reducer(graph, lower).run(); }

} // namespace acsep
