// A graph and a chain of its contractions, for the recursion. `twin/minor_stack.py` defines it.
#pragma once

#include <memory>
#include <optional>
#include <vector>

#include "meter.hpp"
#include "search.hpp"

namespace acsep {

class MinorStack {
public:
  MinorStack(Rows rows, int k);
  MinorStack(const MinorStack &) = delete;

  int descend(int count, std::uint64_t seed);
  std::optional<bool> climb(std::int64_t budget_each, std::int64_t budget);
  bool tighten();
  std::optional<bool> search(std::int64_t budget);

  int size() const { return size_of(rows_) - depth(); }
  int depth() const { return static_cast<int>(levels_.size()) - 1; }
  bool stalled() const { return levels_.back().search && levels_.back().search->stalled(); }
  std::int64_t work() const { return meter_.work(); }
  const Rows &rows() const { return rows_; }
  const std::vector<Bits> &bags() const { return bags_; }
  std::vector<std::pair<int, int>> edges() const;

private:
  struct Level {
    std::vector<std::pair<Bits *, Bits>> undo; // the rows and marks that it has changed
    std::vector<Bits> hints;                   // the newest last
    std::size_t unsent = 0;                    // how many of them the search has yet to see
    int v = -1, into = -1;                     // the latest edge to be contracted
    std::unique_ptr<Search> search;
  };

  void push(int v, int into);
  void pop();
  void save(Rows &table, const Bits &vertices);
  bool extend();
  void remember(Bits bag);

  const int k_;
  Meter meter_;
  Rows rows_, marks_; // of the top level
  std::vector<Level> levels_;
  std::vector<Bits> bags_;
};

} // namespace acsep
