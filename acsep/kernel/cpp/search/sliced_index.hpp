// An index that answers "which stored separators still fit in a bag together with this one?".
//
// An entry is a separator S with a margin k + 1 - |S|, a set of excluded vertices and a set of
// pivots. A chunk holds up to 512 entries, bit-sliced: one 512-bit column per vertex. A query Q
// subtracts one from the margin of every entry that lacks v, for each v in Q, with a ripple borrow
// through the margin's bit planes; a borrow out of the top plane rules the entry out.
//
// Chunks are the leaves of decision trees, one tree for each class of margins. A full chunk is
// split on the vertex that halves it best. On its way down a query counts the vertices on which it
// differs from the branch, and turns back when either side's margin is spent.
#pragma once

#include <array>
#include <vector>

#include "sets/bits.hpp"
#include "sets/storage.hpp"

namespace acsep {

class SlicedIndex {
public:
  SlicedIndex(int n, int k) : n_(n), k_(k), inverted_(2 * k > n) { roots_.fill(none); }

  // Stores an entry, whose separator must be new. Returns its slot, which it keeps.
  int add(int id, BitsView separator, BitsView excluded);
  void add_pivots(BitsView separator, int slot, BitsView pivots);

  // Appends the entries that fit with `query`, have a pivot in it, and do not exclude `block`.
  // Entries that meet `block`, or exclude only some of it, may be left out.
  void find_touching(BitsView query, BitsView block, std::vector<int> &out, Meter &meter);

private:
  static constexpr int chunk_size = 512;
  static constexpr int most_planes = 31;

  struct Column;

  struct Node {
    // Of a leaf: separators, excluded sets, pivots, the slots in use, the margins' planes, the ids.
    Column *columns;
    int planes, size;
    // Of an inner node. Its children are `without` and `without + 1`.
    int vertex = none, without = none;
  };

  struct Visit {
    int node;
    int entry_margin, query_margin; // what is left of each
  };

  int used() const { return 3 * n_; }
  int column_count() const { return used() + 1 + most_planes; }
  int *ids(const Node &leaf) const;
  int leaf_of(BitsView separator) const;
  int new_leaf(int planes);
  void split(int index);
  int collect_leaves(BitsView query, BitsView avoided);
  Column any_column(const Node &leaf, int &steps) const;
  void report(const Node &leaf, const Column &found, std::vector<int> &out) const;
  bool fit(const Node &leaf, Column &alive, int &steps) const;
  template <int MostPlanes> bool fit_planes(const Node &leaf, Column &alive, int &steps) const;

  int n_, k_;
  bool inverted_; // separators hold most vertices, so their columns say which they lack
  std::array<int, most_planes + 2> roots_;
  std::vector<Node> nodes_;
  std::vector<Buffer> buffers_;
  Column *next_ = nullptr;
  std::size_t spare_ = 0;

  std::vector<int> vertices_;
  std::vector<Visit> visits_;
  std::vector<const Node *> leaves_;
};

} // namespace acsep
