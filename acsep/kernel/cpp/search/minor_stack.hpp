// A graph and a chain of its contractions, which is the state of the recursion in
// `search/exact/recursion.py`.
//
// Level 0 is the graph, and each further level contracts one more edge. All methods work on the top
// level, the smallest minor, and ask whether its treewidth is at most k. Contraction never raises
// the treewidth, so an infeasible level proves the graph infeasible. A feasible level gives bags
// that are nearly a decomposition of the level before it. Only a complete search ever declares a
// level infeasible. Hints, marks, heat and cuts just steer the work, and cannot change an answer.
//
// `twin/search/minor_stack.py` documents the public methods. The twin copies the graph for each
// level, whereas this class changes one graph in place and undoes the changes.
#pragma once

#include <memory>
#include <optional>
#include <tuple>
#include <vector>

#include "search/search.hpp"
#include "sets/bit_graph.hpp"

namespace acsep {

class MinorStack {
public:
  // Pairs of vertices, each with a penalty for contracting an edge at either of them.
  using Heat = std::vector<std::tuple<int, int, double>>;

  MinorStack(Rows rows, int k, Capacity capacity);
  MinorStack(const MinorStack &) = delete;

  int descend(int count, const Heat &heat, const std::vector<Bits> &cuts, std::uint64_t seed);
  std::optional<bool> climb(int floor, std::int64_t budget_each, std::int64_t budget);
  void retreat(int floor);
  bool tighten();
  std::vector<Bits> cuts();
  std::optional<bool> search(std::int64_t budget);

  int size() const { return size_of(rows_) - depth(); }
  int depth() const { return static_cast<int>(levels_.size()) - 1; }
  std::int64_t work() const { return meter_.work(); }
  const Rows &rows() const { return rows_; }
  std::shared_ptr<Search> paused_search() const { return levels_.back().search; }
  std::pair<int, int> split_edge() const { return {levels_.back().v, levels_.back().into}; }
  std::vector<Bits> bags() const;
  std::vector<std::pair<int, int>> edges() const;

private:
  struct Level {
    std::vector<std::pair<Bits *, Bits>> undo; // the old rows and marks that this level has changed
    std::vector<Bits> hints;                   // bags to suggest to its search, the newest last
    std::size_t unsent = 0;                    // how many of the hints the search has yet to see
    int v = -1, into = -1;                     // the edge that was last contracted from this level
    Word size = 1;                             // the size of `into` before that contraction
    std::shared_ptr<Search> search;
  };

  std::vector<int> representatives() const;
  void push(int v, int into);
  void pop();
  void save(Rows &table, const Bits &vertices);
  bool add_leaf_bag();
  bool search_region(std::int64_t budget);
  std::vector<Bits> lifts_of(const Bits &bag) const;
  void add_hint(Bits bag);

  bool fits(const Bits &bag) const { return bag.count() <= k_ + 1 && capacity_.holds(bag); }

  const int k_;
  Capacity capacity_;
  Meter meter_;
  const BitGraph<Bits> atom_; // the graph of level 0
  // The graph of the top level, and the pairs of its vertices that are not to be merged because the
  // result is expected to be feasible (see `tighten`).
  Rows rows_, marks_;
  std::vector<Level> levels_;
  std::vector<Bits> bags_;      // the latest decomposition found, in any order
  std::vector<Bits> full_bags_; // the bags of more than k vertices at the latest `tighten`
};

} // namespace acsep
