// Cut vertices that may make a separator a potential maximal clique, by one depth-first search.
#pragma once

#include "sets/bit_graph.hpp"

namespace acsep {

template <class Set> class Bottlenecks {
public:
  explicit Bottlenecks(const BitGraph<Set> &graph) : graph_(graph) {}

  // `side` is a full component of `separator`. Among its `wanted` cut vertices, returns all that
  // part some vertex of the separator from `root`, and the root if it is one.
  template <class Wanted>
  Set find(const Set &separator, const Set &side, int root, Wanted wanted, Meter &meter) {
    Set found = graph_.none, unseen = side;
    path_.clear();
    enter(root, unseen);
    for (int branches = 0;;) {
      if (const int next = (graph_.rows[path_.back().vertex] & unseen).first(); next >= 0) {
        if (path_.size() == 1 && ++branches == 2 && wanted(root))
          found.add(root);
        enter(next, unseen);
        continue;
      }
      if (path_.size() == 1)
        break;
      const Step &last = path_.back();
      Step &parent = path_.end()[-2];
      if (last.cuts && wanted(last.vertex) && strands(separator, side - last.behind, last))
        found.add(last.vertex);
      if (!last.reach.meets(side - parent.unseen_before)) {
        parent.behind |= last.unseen_before - unseen;
        parent.cuts = true;
      }
      parent.reach |= last.reach;
      path_.pop_back();
    }
    meter.count(5 * graph_.step * side.count());
    return found;
  }

private:
  struct Step {
    int vertex;
    bool cuts;
    Set unseen_before;
    Set reach;  // of its subtree so far
    Set behind; // the vertex, and all that it cuts off from the root
  };

  void enter(int v, Set &unseen) {
    path_.push_back({v, false, unseen, graph_.rows[v], graph_.none});
    path_.back().behind.add(v);
    unseen.remove(v);
  }

  bool strands(const Set &separator, const Set &rest, const Step &step) const {
    return !(separator & step.reach).all_of([&](int v) { return graph_.rows[v].meets(rest); });
  }

  const BitGraph<Set> &graph_;
  std::vector<Step> path_;
};

} // namespace acsep
