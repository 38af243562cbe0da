// A graph and a chain of its contractions, for the recursion. `twin/search/minor_stack.py` defines
// it.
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
    std::vector<std::pair<Bits *, Bits>> undo; // the rows and marks that it has changed
    std::vector<Bits> hints;                   // the newest last
    std::size_t unsent = 0;                    // how many of them the search has yet to see
    int v = -1, into = -1;                     // the latest edge to be contracted
    Word size = 1;                             // of `into`, before that
    std::shared_ptr<Search> search;
  };

  std::vector<int> homes() const;
  void push(int v, int into);
  void pop();
  void save(Rows &table, const Bits &vertices);
  bool extend();
  bool mend(std::int64_t budget);
  std::vector<Bits> lifts_of(const Bits &bag) const;
  void remember(Bits bag);

  bool fits(const Bits &bag) const { return bag.count() <= k_ + 1 && capacity_.holds(bag); }

  const int k_;
  Capacity capacity_;
  Meter meter_;
  const BitGraph<Bits> atom_;
  Rows rows_, marks_; // of the top level
  std::vector<Level> levels_;
  std::vector<Bits> bags_;      // in any order
  std::vector<Bits> full_bags_; // and those too wide, at the latest `tighten`
};

} // namespace acsep
