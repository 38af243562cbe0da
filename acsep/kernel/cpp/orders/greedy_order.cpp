// Greedy elimination on bit sets, by least degree or by least fill.
//
// The fill of a vertex is the number of non-adjacent pairs among its neighbours. The fill counts
// are updated as edges are added. All the new edges at one vertex, a star, are handled together, so
// eliminating a vertex whose neighbours are nearly a clique costs little.
#include <algorithm>
#include <numeric>

#include "orders/triangulation.hpp"
#include "orders/vertex_heap.hpp"
#include "sets/meter.hpp"
#include "sets/random.hpp"

namespace acsep {
namespace {

// A graph under elimination, with the degree and the fill of each vertex.
class Eliminator {
public:
  Eliminator(Rows rows, Rule rule, double pull)
      : rows_(std::move(rows)), rule_(rule), pull_(pull), n_(size_of(rows_)), step_(2 + n_ / 256),
        degree_(n_), fill_(n_), missing_(n_) {
    for (int v = 0; v < n_; ++v) {
      const std::int64_t degree = degree_[v] = rows_[v].count();
      if (rule_ == Rule::degree)
        continue;
      std::int64_t present = 0;
      focus_on(rows_[v]);
      rows_[v].for_each([&](int u) { present += in_focus(u); });
      fill_[v] = (degree * (degree - 1) - present) / 2;
      meter_.spend(2 * step_ + degree * (8 + focus_.size() / 2));
    }
  }

  std::int64_t work() const { return meter_.work(); }
  int degree(int v) const { return degree_[v]; }

  double score(int v) const {
    if (rule_ == Rule::degree)
      return degree_[v];
    const auto fill = static_cast<double>(fill_[v]);
    return rule_ == Rule::fill ? fill - pull_ * degree_[v] : fill / std::max(degree_[v], 1);
  }

  // Eliminates v, and calls `changed` for every vertex whose score may have changed.
  template <class Changed> void eliminate(int v, Changed changed) {
    Bits touched = rows_[v];
    if (rule_ == Rule::degree)
      fill_by_rows(v);
    else if (fill_[v] > 0)
      fill_by_stars(v, touched);
    rows_[v].for_each([&](int u) {
      fill_[u] -= degree_[u] - degree_[v];
      rows_[u].remove(v);
      --degree_[u];
    });
    touched.remove(v);
    touched.for_each(changed);
    meter_.spend(50 + 4 * step_ + 10 * degree_[v]);
  }

private:
  // Makes v's neighbours a clique, without updating the fill counts.
  void fill_by_rows(int v) {
    rows_[v].for_each([&](int u) {
      rows_[u] |= rows_[v];
      rows_[u].remove(u);
      degree_[u] = rows_[u].count();
    });
  }

  // Makes v's neighbours a clique, one star at a time, and adds the vertices whose fill changes to
  // `touched`. Neighbours of low degree go first, because they tend to lack the most edges.
  void fill_by_stars(int v, Bits &touched) {
    centres_.clear();
    rows_[v].for_each([&](int a) { centres_.emplace_back(degree_[a], a); });
    for (auto end = centres_.end(); fill_[v] > 0; --end) {
      if (end == centres_.end())
        std::make_heap(centres_.begin(), end, std::greater<>());
      std::pop_heap(centres_.begin(), end, std::greater<>());
      const int a = end[-1].second;
      missing_ = rows_[v];
      missing_ -= rows_[a];
      missing_.remove(a);
      meter_.spend(20 + 2 * step_);
      if (missing_.any())
        join(a, touched);
    }
  }

  // Adds the edges from `a` to all of `missing_`, and updates the degrees and the fill counts.
  void join(int a, Bits &touched) {
    const std::int64_t count = missing_.count();
    std::int64_t across = 0, seen = 0; // the edges from `missing_` to a's old and new neighbours
    focus_on(missing_);
    rows_[a].for_each([&](int c) {
      if (const int common = in_focus(c); common > 0) {
        fill_[c] -= common;
        across += common;
        touched.add(c);
      }
    });
    meter_.spend(degree_[a] * (3 + focus_.size() / 2));
    focus_on(rows_[a] |= missing_);
    missing_.for_each([&](int b) {
      const int common = in_focus(b);
      fill_[b] += degree_[b]++ - common;
      seen += common;
      rows_[b].add(a);
    });
    fill_[a] += count * degree_[a] - across + (count * (count - 1) - (seen - across)) / 2;
    degree_[a] += static_cast<int>(count);
    meter_.spend(4 * step_ + count * (8 + focus_.size() / 2));
  }

  // Stores the non-zero words of `set`, for fast intersections with it.
  void focus_on(const Bits &set) {
    focus_.clear();
    for (int i = 0; i < set.word_count(); ++i)
      if (set.words[i])
        focus_.emplace_back(set.words[i], i);
  }

  // Returns the number of v's neighbours in the set last given to `focus_on`.
  int in_focus(int v) const {
    int total = 0;
    const Word *row = rows_[v].words.data();
    for (const auto &[word, i] : focus_)
      total += __builtin_popcountll(word & row[i]);
    return total;
  }

  Rows rows_;
  const Rule rule_;
  const double pull_;
  const int n_, step_;
  std::vector<int> degree_;
  std::vector<std::int64_t> fill_;
  Bits missing_;
  std::vector<std::pair<int, int>> centres_;
  std::vector<std::pair<Word, int>> focus_; // the words of a set that are not zero
  Meter meter_;
};

} // namespace

std::tuple<std::vector<int>, int, std::int64_t>
greedy_order(Rows rows, Rule rule, std::optional<std::uint64_t> seed, double pull, int limit) {
  const int n = size_of(rows);
  std::vector<int> vertex_at(n), place(n), order;
  std::iota(vertex_at.begin(), vertex_at.end(), 0);
  if (seed) {
    Random random(*seed);
    for (int i = 1; i < n; ++i)
      std::swap(vertex_at[i], vertex_at[random.below(i + 1)]);
  }
  Eliminator graph(std::move(rows), rule, pull);
  VertexHeap<std::pair<double, int>> queue(n); // A tie goes to the earlier place.
  std::int64_t rescored = 0;
  const auto rescore = [&](int v) {
    queue.set(v, {graph.score(v), place[v]});
    ++rescored;
  };
  for (int i = 0; i < n; ++i) {
    place[vertex_at[i]] = i;
    rescore(vertex_at[i]);
  }
  int width = -1;
  while (width <= limit && static_cast<int>(order.size()) < n) {
    const int v = queue.pop();
    order.push_back(v);
    width = std::max(width, graph.degree(v));
    if (width <= limit)
      graph.eliminate(v, rescore);
  }
  if (width > limit)
    order.clear();
  return {order, width, 2 * graph.work() + 24 * rescored};
}

} // namespace acsep
