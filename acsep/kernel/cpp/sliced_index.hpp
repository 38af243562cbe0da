// An index that answers "which stored separators still fit in a bag together with this one?".
//
// An entry is a separator S with a margin k + 1 - |S|, a set of excluded vertices and a set of
// pivots. A chunk holds up to 512 entries, bit-sliced: one 512-bit column per vertex. A query Q
// subtracts one from the margin of every entry that lacks v, for each v in Q, with a ripple borrow
// through the margin's bit planes; a borrow out of the top plane rules the entry out.
//
// Chunks are the leaves of decision trees, one tree for each class of margins. A full chunk is split
// on the vertex that halves it best. On its way down a query counts the vertices on which it differs
// from the branch, and turns back when either side's margin is spent, so it meets few of the chunks.
#pragma once

#include <algorithm>
#include <cstring>
#include <vector>

#if defined(__AVX2__)
#include <immintrin.h>
#endif

#include "bits.hpp"
#include "storage.hpp"

namespace acsep {

// One bit for each entry of a chunk. The compiler maps it to the widest registers it may use.
struct alignas(64) Column {
  typedef Word Lanes __attribute__((vector_size(64)));
  Lanes lanes;

  void add(int slot) { lanes[slot >> 6] |= Word{1} << (slot & 63); }

  int count() const {
    int total = 0;
    for (int lane = 0; lane < 8; ++lane)
      total += __builtin_popcountll(lanes[lane]);
    return total;
  }

  int first_clear() const {
    int lane = 0;
    while (~lanes[lane] == 0)
      ++lane;
    return lane * 64 + __builtin_ctzll(~lanes[lane]);
  }

  bool any() const {
#if defined(__AVX512F__)
    return _mm512_test_epi64_mask(__m512i(lanes), __m512i(lanes)) != 0;
#elif defined(__AVX2__)
    __m256i halves[2];
    std::memcpy(halves, &lanes, sizeof halves);
    const __m256i both = _mm256_or_si256(halves[0], halves[1]);
    return !_mm256_testz_si256(both, both);
#else
    return (lanes[0] | lanes[1] | lanes[2] | lanes[3] | lanes[4] | lanes[5] | lanes[6] |
            lanes[7]) != 0;
#endif
  }
};

template <class Set> class SlicedIndex {
public:
  SlicedIndex(int n, int k) : n_(n), k_(k) { roots_.fill(none); }

  // Stores an entry, whose separator must be new. Returns its slot, which it keeps.
  int add(int id, const Set &separator, const Set &excluded) {
    const int margin = k_ + 1 - separator.count();
    if (int &root = roots_[class_of(margin)]; root == none)
      root = new_leaf(32 - __builtin_clz(margin));
    int leaf = leaf_of(separator);
    if (nodes_[leaf].size == chunk_size) {
      split(leaf);
      leaf = leaf_of(separator);
    }
    Node &node = nodes_[leaf];
    const int slot = node.columns[used()].first_clear();
    ++node.size;
    ids(node)[slot] = id;
    separator.for_each([&](int v) { node.columns[v].add(slot); });
    excluded.for_each([&](int v) { node.columns[n_ + v].add(slot); });
    node.columns[used()].add(slot);
    for (int plane = 0; plane < node.planes; ++plane)
      if (margin >> plane & 1)
        node.columns[used() + 1 + plane].add(slot);
    return slot;
  }

  void add_pivots(const Set &separator, int slot, const Set &pivots) {
    Column *columns = nodes_[leaf_of(separator)].columns;
    pivots.for_each([&](int v) { columns[2 * n_ + v].add(slot); });
  }

  // Appends the entries that fit with `query`, have a pivot in it, and do not exclude `block`.
  // Entries that meet `block`, or exclude only some of it, may be left out.
  void find_touching(const Set &query, const Set &block, std::vector<int> &out, Meter &meter) {
    const int inside = block.first();
    visit(query, block, meter, [&](const Node &leaf, int &steps) {
      Column alive{leaf.columns[used()].lanes & ~leaf.columns[n_ + inside].lanes};
      if (alive.any() && fit(leaf, alive, steps))
        report(leaf, {alive.lanes & any_column(leaf, 2 * n_, steps).lanes}, out);
    });
  }

  // Appends the entries that fit with `query` and exclude none of it. Entries that meet `avoided`
  // may be left out.
  void find_disjoint(const Set &query, const Set &avoided, std::vector<int> &out, Meter &meter) {
    visit(query, avoided, meter, [&](const Node &leaf, int &steps) {
      Column alive = leaf.columns[used()];
      if (fit(leaf, alive, steps))
        report(leaf, {alive.lanes & ~any_column(leaf, n_, steps).lanes}, out);
    });
  }

private:
  static constexpr int none = -1;
  static constexpr int chunk_size = 512;
  static constexpr int most_planes = 31;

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

  // Margins 1, 2 and 3 each have a class; larger ones share theirs by number of planes.
  static int class_of(int margin) { return margin < 4 ? margin : 33 - __builtin_clz(margin); }
  static int widest_margin(int group) { return group < 4 ? group : (1u << (group - 1)) - 1; }

  int used() const { return 3 * n_; }
  int column_count() const { return used() + 1 + most_planes; }
  int *ids(const Node &leaf) const { return reinterpret_cast<int *>(leaf.columns + column_count()); }

  int leaf_of(const Set &separator) const {
    int node = roots_[class_of(k_ + 1 - separator.count())];
    while (nodes_[node].vertex != none)
      node = nodes_[node].without + separator.has(nodes_[node].vertex);
    return node;
  }

  int new_leaf(int planes) {
    const std::size_t length = column_count() + chunk_size * sizeof(int) / sizeof(Column);
    if (spare_ == 0) {
      const std::size_t most = (std::size_t{4} << 20) / (length * sizeof(Column)) + 1;
      spare_ = std::clamp<std::size_t>(nodes_.size() / 4, 1, most);
      buffers_.emplace_back(spare_ * length * sizeof(Column));
      next_ = buffers_.back().template as<Column>();
    }
    std::memset(static_cast<void *>(next_), 0, length * sizeof(Column));
    nodes_.push_back({next_, planes, 0});
    next_ += length;
    --spare_;
    return static_cast<int>(nodes_.size()) - 1;
  }

  // Separators differ, so some vertex leaves room on both sides.
  void split(int index) {
    const Node full = nodes_[index];
    int vertex = 0;
    const auto imbalance = [&](int v) { return std::abs(2 * full.columns[v].count() - chunk_size); };
    for (int v = 1, best = imbalance(0); v < n_; ++v)
      if (imbalance(v) < best)
        best = imbalance(vertex = v);
    const Column moved = full.columns[vertex];
    nodes_.push_back(full);
    const int with = new_leaf(full.planes);
    Node &leaf = nodes_[with];
    for (int i = 0; i < column_count(); ++i) {
      leaf.columns[i].lanes = full.columns[i].lanes & moved.lanes;
      full.columns[i].lanes &= ~moved.lanes;
    }
    std::copy_n(ids(full), chunk_size, ids(leaf));
    nodes_[with - 1].size -= leaf.size = moved.count();
    nodes_[index] = {nullptr, 0, 0, vertex, with - 1};
  }

  template <class Scan> void visit(const Set &query, const Set &avoided, Meter &meter, Scan scan) {
    vertices_.clear();
    query.for_each([&](int v) { vertices_.push_back(v); });
    visits_.clear();
    for (int group = 1; group < static_cast<int>(roots_.size()); ++group)
      if (roots_[group] != none)
        visits_.push_back({roots_[group], widest_margin(group), k_ + 1 - query.count()});
    leaves_.clear();
    for (std::size_t i = 0; i < visits_.size(); ++i) {
      const auto [index, entry_margin, query_margin] = visits_[i];
      const Node &node = nodes_[index];
      if (node.vertex == none) {
        leaves_.push_back(&node);
        continue;
      }
      const bool asked = query.has(node.vertex);
      if (entry_margin >= asked)
        visits_.push_back({node.without, entry_margin - asked, query_margin});
      if (query_margin >= !asked && !avoided.has(node.vertex))
        visits_.push_back({node.without + 1, entry_margin, query_margin - !asked});
    }
    int steps = 20 + 2 * static_cast<int>(visits_.size());
    for (const Node *leaf : leaves_) {
      scan(*leaf, steps);
      meter.count(2 * std::exchange(steps, 4));
    }
  }

  // The union of the query's columns in the table that starts at `offset`.
  Column any_column(const Node &leaf, int offset, int &steps) const {
    Column result{};
    for (int v : vertices_)
      result.lanes |= leaf.columns[offset + v].lanes;
    steps += static_cast<int>(vertices_.size());
    return result;
  }

  void report(const Node &leaf, const Column &found, std::vector<int> &out) const {
    for (int lane = 0; lane < 8; ++lane)
      for (Word word = found.lanes[lane]; word; word &= word - 1)
        out.push_back(ids(leaf)[lane * 64 + __builtin_ctzll(word)]);
  }

  bool fit(const Node &leaf, Column &alive, int &steps) const {
    switch (leaf.planes) {
    case 1:
      return fit<1>(leaf, 1, alive, steps);
    case 2:
      return fit<2>(leaf, 2, alive, steps);
    case 3:
      return fit<3>(leaf, 3, alive, steps);
    default:
      return fit<most_planes>(leaf, leaf.planes, alive, steps);
    }
  }

  template <int MostPlanes>
  bool fit(const Node &leaf, int planes, Column &alive, int &steps) const {
    Column margin[MostPlanes];
    for (int plane = 0; plane < planes; ++plane)
      margin[plane] = leaf.columns[used() + 1 + plane];
    Column left = alive;
    int done = 0;
    for (int v : vertices_) {
      Column borrow{~leaf.columns[v].lanes};
      for (int plane = 0; plane < planes; ++plane) {
        margin[plane].lanes ^= borrow.lanes;
        borrow.lanes &= margin[plane].lanes;
      }
      left.lanes &= ~borrow.lanes;
      if (++done % 4 == 0 && !left.any())
        break;
    }
    steps += done;
    alive = left;
    return left.any();
  }

  int n_, k_;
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
