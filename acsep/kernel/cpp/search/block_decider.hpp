// Completes a side or a bisection of the separator search to a tree decomposition, top down.
//
// A block is a connected set C. It is feasible if C and N(C) have a decomposition of width at most
// k whose top bag contains N(C). Take any vertex v of a block that is too large for one bag. Either
// v is in the top bag, or v lies in a smaller block whose neighbours are in the top bag. Such a
// candidate is called a side. Each case gives a larger subset of the top bag, and the block is
// feasible if all the components that one such subset leaves are feasible. The result is stored.
//
// A side is tried only if each of its neighbours has an edge to a vertex beyond it. Call a block
// proper if it has that property too. The components of a bisection are proper, since their
// neighbours touch the other side, and `separator_search.cpp` shows the same for its root.
//
// No feasible proper block C is missed. Take a minimal triangulation of C with N(C) filled. Each
// component of its top bag is proper: a neighbour either lies in N(C), or touches a second full
// component. Those components are the only sides needed, also in the blocks that a part of that top
// bag leaves. Any other block may be stored as infeasible although it is not. That does no harm,
// because the search of a block depends on nothing but the block, and would fail again.
//
// While the root bag is incomplete, the rest of it lies in a large block, which is called rooted.
// That block is treated in the same way, with three savings. Only small sides are tried, and a
// large component must be full. If the search tries bisections, it also skips a side that could
// advance at a vertex which is not yet in the bag. The opening of `separator_search.cpp`
// defines these words and proves that nothing is missed.
//
// That proof starts the root bag from one side, which is here called the first side. Under symmetry
// it is the largest good set that meets a certain orbit, the first orbit. So a later side of the
// root bag that grows from a vertex of that orbit is tried only up to the same size.
//
// The recursion uses explicit stacks, so that it can pause after any step.
#pragma once

#include "search/bisector.hpp"
#include "search/side_grower.hpp"
#include "sets/storage.hpp"

namespace acsep {

template <class Set> class BlockDecider {
public:
  // `bisects` says whether the search tries all bisections, which lets it skip sides that advance.
  BlockDecider(const BitGraph<Set> &graph, int k, const std::vector<Set> &orbits, bool bisects)
      : graph_(graph), k_(k), orbits_(orbits), pinned_(bisects ? graph.none : graph.all),
        grower_(graph, k), bisector_(graph, k) {}

  bool busy() const { return !goals_.empty(); }
  bool found() const { return found_; }

  // Expands the last of `roots`, and returns it if it has become a side or a bisection.
  std::optional<Branch<Set>> expand(std::vector<Branch<Set>> &roots, Meter &meter) {
    return roots.back().bisecting ? bisector_.branch(roots, meter)
                                  : grower_.grow(roots, {graph_.n, pinned_}, meter);
  }

  // Does one step on the current root bag. If there is none, it expands the last of `roots`, which
  // may give a new one.
  void step(std::vector<Branch<Set>> &roots, Meter &meter) {
    if (goals_.empty()) {
      if (const auto root = expand(roots, meter)) {
        const auto orbit = std::find_if(orbits_.begin(), orbits_.end(),
                                        [&](const Set &each) { return each.meets(root->side); });
        first_orbit_ = orbit == orbits_.end() ? graph_.none : *orbit;
        first_size_ = root->side.count();
        goals_.push_back({{graph_.all, graph_.none}, graph_.none, !root->bisecting, 0, 0});
        try_bag(root->bag, meter);
      }
    } else if (parts_.size() > goals_.back().first_part) {
      open(meter);
    } else if (sides_.size() > goals_.back().first_side) {
      if (const auto side = grower_.grow(sides_, wanted(), meter))
        try_bag(side->bag, meter);
    } else {
      fail();
    }
  }

  // Returns the bags of the decomposition, each after its parent, once `found` is true.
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

  // A block that is being decided, and the bag that is being tried for it. Its untried sides are
  // those in `sides_` from `first_side` on. The undecided components that the bag leaves are those
  // in `parts_` from `first_part` on.
  struct Goal {
    Part block;
    Set bag;
    bool rooted; // whether the block holds the rest of the root bag, of which `bag` is a part
    std::size_t first_side, first_part;
  };

  // A block whose result is known. `cap` is its top bag, or is empty if the block is infeasible.
  struct Decided {
    Set key, cap;
  };

  const Part &block() const { return goals_.back().block; }
  bool fits(const Part &part) const { return (part.vertices | part.neighbours).count() <= k_ + 1; }
  // Returns the mass 2|C| + |N(C)| of a set C, which is at most n if C is small. A side has less
  // mass than its block, since each of its new neighbours counted twice as a vertex of the block.
  int mass(const Part &part) const { return 2 * part.vertices.count() + part.neighbours.count(); }
  // Returns whether a component of the current bag holds the rest of the root bag.
  bool is_rooted(const Part &part) const { return goals_.back().rooted && mass(part) > graph_.n; }

  // Returns what is asked of a side within the current block.
  typename SideGrower<Set>::Wanted wanted() const {
    if (goals_.back().rooted)
      return {graph_.n, pinned_ | block().neighbours};
    return {mass(block()) - 1, graph_.all};
  }

  // Tries `bag` for the current block. The undecided components that it leaves go on the stack,
  // with the largest on top. The bag is dropped at once if a component is known to be infeasible,
  // has more than k neighbours, or holds the rest of the root bag without being full.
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
      const bool rooted = is_rooted(*part);
      const int known = rooted ? none : decided_.find(part->vertices);
      if (known != none && decided_[known].cap.any())
        continue;
      if (known != none || part->neighbours.count() > k_ || (rooted && part->neighbours != bag))
        return parts_.resize(goal.first_part);
      std::iter_swap(kept, part);
      if (kept != first && kept[-1].vertices.count() > kept->vertices.count())
        std::iter_swap(kept - 1, kept);
      ++kept;
    }
    parts_.erase(kept, parts_.end());
    succeed();
  }

  // Starts to decide the component on top of the stack. It picks a vertex, tries the bag with that
  // vertex at once, and leaves the sides that contain the vertex for later.
  void open(Meter &meter) {
    const Part part = parts_.back();
    const bool rooted = is_rooted(part);
    goals_.push_back({part, graph_.none, rooted, sides_.size(), parts_.size()});
    const Set in_orbit = rooted ? first_orbit_ & part.vertices : graph_.none;
    const int v = busiest_vertex(in_orbit.any() ? in_orbit : part.vertices, part.vertices);
    meter.count((20 + part.vertices.count()) * graph_.step);
    Set alone = graph_.none;
    alone.add(v);
    const int size_limit = in_orbit.any() ? first_size_ : graph_.n;
    sides_.push_back({alone, graph_.rows[v], part.neighbours, size_limit, false, graph_.none});
    try_bag(part.neighbours | alone, meter);
  }

  // Returns the vertex of `among` with the most neighbours in `vertices`, because such a vertex
  // lies in the fewest sides.
  int busiest_vertex(const Set &among, const Set &vertices) const {
    std::pair<int, int> best{-1, none};
    among.for_each(
        [&](int v) { best = std::max(best, {graph_.rows[v].count_common(vertices), v}); });
    return best.second;
  }

  // Records the current block as feasible if its bag leaves nothing undecided, and repeats this for
  // the enclosing blocks.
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

  // Gives up the current block, and with it the bag that is being tried for the enclosing block.
  // Only an ordinary block is recorded as infeasible, since the search of any other is partial.
  void fail() {
    if (!goals_.back().rooted && goals_.size() > 1)
      decided_.insert({block().vertices, graph_.none});
    goals_.pop_back();
    parts_.resize(goals_.empty() ? 0 : goals_.back().first_part);
  }

  const BitGraph<Set> &graph_;
  const int k_;
  const std::vector<Set> &orbits_;
  const Set pinned_; // the vertices at which no side may advance
  // The first orbit that the first side meets (empty without symmetry), and the size of that side.
  Set first_orbit_;
  int first_size_ = 0;
  SideGrower<Set> grower_;
  Bisector<Set> bisector_;
  std::vector<Goal> goals_;
  std::vector<Branch<Set>> sides_;
  std::vector<Part> parts_;
  Table<Decided> decided_;
  bool found_ = false;
};

} // namespace acsep
