// What the exact searches have in common: each decides "is tw(G) <= k?" for a connected graph, and
// pauses on a budget of work.
#pragma once

#include <cstdint>
#include <memory>
#include <optional>
#include <vector>

#include "sets/capacity.hpp"

namespace acsep {

class Search {
public:
  const int vertices; // of the sets that come in and go out

  explicit Search(const Rows &rows) : vertices(size_of(rows)) {}
  virtual ~Search() = default;

  // Works until the question is settled or `budget` more work is done.
  virtual std::optional<bool> run(std::int64_t budget) = 0;
  // Does some of the work on another thread, also during `run`. Returns how much.
  virtual std::int64_t assist(std::int64_t) { return 0; }
  virtual std::int64_t work() const = 0;
  // After a yes: the bags of a decomposition, each after its parent.
  virtual std::vector<Bits> bags() = 0;
  // Whether all that is promising has been tried, so that the answer is very likely no.
  virtual bool stalled() const { return false; }
  // Of an exhaustive search: the PMCs that it has met, each with the block that it caps.
  virtual std::vector<std::pair<Bits, Bits>> caps() const { return {}; }
  // Suggests bags. A bad one costs time and cannot change the answer.
  virtual void hint(const std::vector<Bits> &) {}
};

constexpr std::int64_t usual_patience = 20'000'000;
std::unique_ptr<Search> make_block_search(const Rows &rows, int k, int root,
                                          const Capacity &capacity, bool exhaustive = false,
                                          std::int64_t patience = usual_patience);

struct Symmetry {
  std::vector<Bits> orbits;
  std::vector<std::pair<Bits, Bits>> sides; // each with what is then in the root bag
};
std::unique_ptr<Search> make_separator_search(const Rows &rows, int k, const Symmetry &symmetry,
                                              int part, int parts);

} // namespace acsep
