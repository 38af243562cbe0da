// Decides whether a bag can be the root, by deciding its components top down.
//
// The recursion is an explicit stack, so that it can pause.
#pragma once

#include "search/side_grower.hpp"
#include "sets/storage.hpp"

namespace acsep {

template <class Set> class BlockDecider {
public:
  BlockDecider(const BitGraph<Set> &graph, int k, const std::vector<Set> &orbits)
      : graph_(graph), k_(k), orbits_(orbits), grower_(graph, k) {}

  bool busy() const { return !goals_.empty(); }
  bool found() const { return found_; }

  // Goes on with the root bag in hand, or else grows the last of `roots` towards another.
  void step(std::vector<Side<Set>> &roots, Meter &meter) {
    if (goals_.empty()) {
      if (const auto side = grower_.grow(roots, meter)) {
        const auto orbit = std::find_if(orbits_.begin(), orbits_.end(), [&](const Set &each) {
          return each.meets(side->vertices);
        });
        rivals_ = orbit == orbits_.end() ? graph_.none : *orbit;
        first_size_ = side->vertices.count();
        goals_.push_back({{graph_.all, graph_.none}, graph_.none, 0, 0});
        try_bag(side->bag, meter);
      }
    } else if (parts_.size() > goals_.back().first_part) {
      open(meter);
    } else if (sides_.size() > goals_.back().first_side) {
      if (const auto side = grower_.grow(sides_, meter); side && side->bag != block().neighbours)
        try_bag(side->bag, meter);
    } else {
      fail();
    }
  }

  // After `found`.
  std::vector<Bits> bags(Meter &meter) const {
    std::vector<Bits> bags;
    for (std::vector<Part> pending{{graph_.all, graph_.none}}; !pending.empty();) {
      const Part part = pending.back();
      pending.pop_back();
      const Set bag =
          fits(part) ? part.vertices | part.neighbours : decided_[decided_.find(part.vertices)].cap;
      bags.push_back(graph_.numbering.outward(bag));
      graph_.split(part.vertices - bag, part.vertices, bag, pending, meter);
    }
    return bags;
  }

private:
  using Part = Component<Set>;

  // A block that is being decided. Its sides, and the undecided parts that its bag leaves, lie on
  // the two stacks from these places on.
  struct Goal {
    Part block;
    Set bag;
    std::size_t first_side, first_part;
  };

  struct Decided {
    Set key, cap; // which is empty if it is not feasible
  };

  const Part &block() const { return goals_.back().block; }
  bool fits(const Part &part) const { return (part.vertices | part.neighbours).count() <= k_ + 1; }
  bool small(const Part &part) const {
    return 2 * part.vertices.count() + part.neighbours.count() <= graph_.n;
  }

  // Leaves the bag's undecided parts on the stack, the largest on top, unless one is hopeless.
  void try_bag(const Set &bag, Meter &meter) {
    Goal &goal = goals_.back();
    goal.bag = bag;
    graph_.split(goal.block.vertices - bag, graph_.reach(bag - goal.block.neighbours), bag, parts_,
                 meter);
    const auto first = parts_.begin() + goal.first_part;
    auto kept = first;
    for (auto part = first; part != parts_.end(); ++part) {
      meter.count(40);
      if (fits(*part))
        continue;
      const bool is_small = small(*part);
      const int known = is_small ? decided_.find(part->vertices) : none;
      if (known != none && decided_[known].cap.any())
        continue;
      if (known != none || part->neighbours.count() > k_ || (!is_small && part->neighbours != bag))
        return parts_.resize(goal.first_part);
      std::iter_swap(kept, part);
      if (kept != first && kept[-1].vertices.count() > kept->vertices.count())
        std::iter_swap(kept - 1, kept);
      ++kept;
    }
    parts_.erase(kept, parts_.end());
    succeed();
  }

  // Turns to the top part. One of its vertices goes into the bag, or lies in a side.
  void open(Meter &meter) {
    const Part part = parts_.back();
    goals_.push_back({part, graph_.none, sides_.size(), parts_.size()});
    const Set rivals = small(part) ? graph_.none : rivals_ & part.vertices;
    const int v = busiest_vertex(rivals.any() ? rivals : part.vertices, part.vertices);
    meter.count((20 + part.vertices.count()) * graph_.step);
    Set alone = graph_.none;
    alone.add(v);
    sides_.push_back(
        {alone, graph_.rows[v], part.neighbours, rivals.any() ? first_size_ : graph_.n});
    try_bag(part.neighbours | alone, meter);
  }

  // Its sides are the fewest.
  int busiest_vertex(const Set &among, const Set &vertices) const {
    std::pair<int, int> best{-1, none};
    among.for_each(
        [&](int v) { best = std::max(best, {graph_.rows[v].count_common(vertices), v}); });
    return best.second;
  }

  // Closes each goal whose bag leaves nothing undecided.
  void succeed() {
    while (parts_.size() == goals_.back().first_part) {
      const Goal goal = std::move(goals_.back());
      goals_.pop_back();
      if (decided_.find(goal.block.vertices) == none)
        decided_.insert({goal.block.vertices, goal.bag});
      sides_.resize(goal.first_side);
      if ((found_ = goals_.empty()))
        return;
      parts_.pop_back();
    }
  }

  // A large block is met just once, and its failure may rest on the first side.
  void fail() {
    if (small(block()))
      decided_.insert({block().vertices, graph_.none});
    goals_.pop_back();
    parts_.resize(goals_.empty() ? 0 : goals_.back().first_part);
  }

  const BitGraph<Set> &graph_;
  const int k_;
  const std::vector<Set> &orbits_;
  // Under symmetry, no side that meets the orbit of the first is larger than that.
  Set rivals_;
  int first_size_ = 0;
  SideGrower<Set> grower_;
  std::vector<Goal> goals_;
  std::vector<Side<Set>> sides_;
  std::vector<Part> parts_;
  Table<Decided> decided_;
  bool found_ = false;
};

} // namespace acsep
