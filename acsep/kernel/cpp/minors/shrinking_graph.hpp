// A graph under contraction and deletion of vertices, with adjacency tests in constant time.
//
// A small graph has an adjacency matrix. In a large graph, a vertex becomes a hub once its list of
// neighbours has been long. The edges between two hubs are kept in a hash set, and any other edge
// is found by scanning the short list of an end that is not a hub.
#pragma once

#include <algorithm>
#include <unordered_set>
#include <vector>

#include "sets/bits.hpp"
#include "sets/sparse.hpp"
#include "sets/thresholds.hpp"

namespace acsep {

class ShrinkingGraph {
public:
  Meter meter;
  Steps steps; // all contractions and deletions so far

  explicit ShrinkingGraph(const Adjacency &graph)
      : n_(graph.size()), lists_(n_), degree_(n_), alive_(all_vertices(n_)), hubs_(n_), seen_(n_) {
    for (int v = 0; v < n_; ++v) {
      lists_[v].assign(graph[v].begin(), graph[v].end());
      degree_[v] = graph[v].size();
    }
    if (dense())
      rows_.assign(n_, Bits(n_));
    for (int v = 0; v < n_; ++v) {
      if (dense())
        for (int u : lists_[v])
          rows_[v].add(u);
      update_hub(v);
      meter.spend(20 * degree_[v] + 50);
    }
  }

  int size() const { return n_; }
  // Returns whether the graph has an adjacency matrix.
  bool dense() const { return dense_; }
  bool alive(int v) const { return alive_.has(v); }
  int degree(int v) const { return degree_[v]; }

  const std::vector<int> &neighbours(int v) {
    auto &list = lists_[v];
    if (static_cast<int>(list.size()) != degree_[v])
      list.erase(std::remove_if(list.begin(), list.end(), [&](int u) { return !alive(u); }),
                 list.end());
    return list;
  }

  bool adjacent(int u, int v) const {
    if (dense())
      return rows_[u].has(v);
    if (hubs_.has(u) && hubs_.has(v))
      return hub_edges_.count(key(u, v)) > 0;
    if (lists_[v].size() > lists_[u].size())
      std::swap(u, v);
    return std::find(lists_[v].begin(), lists_[v].end(), u) != lists_[v].end();
  }

  // Returns the number of common neighbours of u and v.
  int common(int u, int v) {
    if (dense()) {
      meter.spend(4 + n_ / 256);
      return rows_[u].count_common(rows_[v]);
    }
    int count = 0;
    for_common(u, v, [&](int) { ++count; });
    return count;
  }

  // Calls `visit` with each common neighbour of u and v.
  template <class Visit> void for_common(int u, int v, Visit visit) {
    if (degree_[u] > degree_[v])
      std::swap(u, v);
    compare(u, v, [&](int w, bool shared) {
      if (shared)
        visit(w);
    });
  }

  // Contracts v into a neighbour, or deletes it if `into` is -1. Returns the vertices that `into`
  // has gained as neighbours.
  const std::vector<int> &contract(int v, int into) {
    gained_.clear();
    if (into >= 0)
      compare(v, into, [&](int u, bool shared) {
        if (!shared && u != into)
          gained_.push_back(u);
      });
    for (int u : neighbours(v)) {
      --degree_[u];
      if (dense())
        rows_[u].remove(v);
    }
    for (int u : gained_) {
      store(u, into);
      lists_[u].push_back(into);
      lists_[into].push_back(u);
      ++degree_[u];
      ++degree_[into];
      update_hub(u);
      update_hub(into);
    }
    alive_.remove(v);
    lists_[v] = std::vector<int>();
    steps.removed.push_back(v);
    steps.into.push_back(into);
    meter.spend(100 + (dense() ? 5 : 50) * degree_[v]);
    return gained_;
  }

private:
  // Calls `visit` with each neighbour of u, and whether that is a neighbour of v too. Marking the
  // neighbours of v is quickest, unless v has far more of them.
  template <class Visit> void compare(int u, int v, Visit visit) {
    meter.spend(10 * degree_[u]);
    if (dense() || degree_[v] > 16 * degree_[u]) {
      for (int w : neighbours(u))
        visit(w, adjacent(v, w));
      return;
    }
    for (int w : neighbours(v))
      seen_[w] = true;
    for (int w : neighbours(u))
      visit(w, seen_[w]);
    for (int w : lists_[v])
      seen_[w] = false;
  }

  // Makes v a hub if its list has become too long.
  void update_hub(int v) {
    if (dense() || lists_[v].size() <= longest_scan_ || hubs_.has(v))
      return;
    hubs_.add(v);
    for (int u : lists_[v])
      if (alive(u))
        store(u, v);
  }

  static Word key(int u, int v) { return Word(std::max(u, v)) << 32 | std::min(u, v); }

  // Records a new edge in the matrix, or in the hash set if both ends are hubs.
  void store(int u, int v) {
    if (dense()) {
      rows_[u].add(v);
      rows_[v].add(u);
    } else if (hubs_.has(u) && hubs_.has(v)) {
      hub_edges_.insert(key(u, v));
    }
  }

  const int n_;
  const bool dense_ = n_ <= thresholds::largest_bit_matrix;
  const std::size_t longest_scan_ = thresholds::longest_scan;
  std::vector<std::vector<int>> lists_; // may still hold removed vertices
  std::vector<int> degree_, gained_;
  Bits alive_, hubs_;
  std::vector<char> seen_;
  Rows rows_;
  std::unordered_set<Word> hub_edges_; // may still hold edges of removed vertices
};

} // namespace acsep
