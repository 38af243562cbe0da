// Greedy elimination. Fill counts are updated edge by edge, so a near-clique costs little.
#include <algorithm>
#include <numeric>

#include "orders/triangulation.hpp"
#include "sets/meter.hpp"
#include "sets/random.hpp"

namespace acsep {
namespace {

class Eliminator {
public:
  Eliminator(Rows rows, Rule rule)
      : rows_(std::move(rows)), rule_(rule), n_(size_of(rows_)), step_(2 + n_ / 256), degree_(n_),
        fill_(n_), scratch_(n_), missing_(n_) {
    for (int v = 0; v < n_; ++v) {
      const std::int64_t degree = degree_[v] = rows_[v].count();
      if (rule_ == Rule::degree)
        continue;
      std::int64_t present = 0;
      rows_[v].for_each([&](int u) { present += rows_[u].count_common(rows_[v]); });
      fill_[v] = (degree * (degree - 1) - present) / 2;
      meter_.spend(degree * step_);
    }
  }

  int degree(int v) const { return degree_[v]; }

  double score(int v) const {
    if (rule_ == Rule::degree)
      return degree_[v];
    const auto fill = static_cast<double>(fill_[v]);
    return rule_ == Rule::fill ? fill : fill / std::max(degree_[v], 1);
  }

  // Calls `changed` for every vertex whose score may be new.
  template <class Changed> void eliminate(int v, Changed changed) {
    Bits touched = rows_[v];
    if (rule_ == Rule::degree)
      fill_by_rows(v);
    else if (fill_[v] > 0)
      fill_by_edges(v, touched);
    rows_[v].for_each([&](int u) {
      fill_[u] -= degree_[u] - degree_[v];
      rows_[u].remove(v);
      --degree_[u];
    });
    touched.remove(v);
    touched.for_each(changed);
    meter_.spend(n_ + degree_[v] * step_);
  }

private:
  void fill_by_rows(int v) {
    rows_[v].for_each([&](int u) {
      rows_[u] |= rows_[v];
      rows_[u].remove(u);
      degree_[u] = rows_[u].count();
    });
  }

  void fill_by_edges(int v, Bits &touched) {
    rows_[v].for_each([&](int a) {
      missing_ = rows_[v];
      missing_ -= rows_[a];
      missing_.remove(a);
      missing_.for_each([&](int b) {
        scratch_ = rows_[a];
        scratch_ &= rows_[b];
        touched |= scratch_;
        int common = 0;
        scratch_.for_each([&](int c) {
          --fill_[c];
          ++common;
        });
        fill_[a] += degree_[a]++ - common;
        fill_[b] += degree_[b]++ - common;
        rows_[a].add(b);
        rows_[b].add(a);
        meter_.spend(4 * step_ + common);
      });
    });
  }

  Rows rows_;
  const Rule rule_;
  const int n_, step_;
  std::vector<int> degree_;
  std::vector<std::int64_t> fill_;
  Bits scratch_, missing_;
  Meter meter_;
};

// The least of n scores, the leftmost on a tie.
class Tournament {
public:
  explicit Tournament(int n) : scores_(n + 1, out) {
    while (leaves_ < n)
      leaves_ *= 2;
    winners_.assign(2 * leaves_, n);
    std::iota(winners_.begin() + leaves_, winners_.begin() + leaves_ + n, 0);
  }

  int winner() const { return winners_[1]; }
  void withdraw(int i) { set(i, out); }

  void set(int i, double score) {
    scores_[i] = score;
    for (int node = (leaves_ + i) / 2; node >= 1; node /= 2) {
      const int left = winners_[2 * node], right = winners_[2 * node + 1];
      winners_[node] = scores_[right] < scores_[left] ? right : left;
    }
  }

private:
  static constexpr double out = 1e300;
  int leaves_ = 1;
  std::vector<double> scores_;
  std::vector<int> winners_;
};

} // namespace

std::pair<std::vector<int>, int> greedy_order(Rows rows, Rule rule,
                                              std::optional<std::uint64_t> seed) {
  const int n = size_of(rows);
  std::vector<int> vertex_at(n), place(n), order;
  std::iota(vertex_at.begin(), vertex_at.end(), 0);
  if (seed) {
    Random random(*seed);
    for (int i = 1; i < n; ++i)
      std::swap(vertex_at[i], vertex_at[random.below(i + 1)]);
  }
  Eliminator graph(std::move(rows), rule);
  Tournament scores(n);
  const auto rescore = [&](int v) { scores.set(place[v], graph.score(v)); };
  for (int i = 0; i < n; ++i) {
    place[vertex_at[i]] = i;
    rescore(vertex_at[i]);
  }
  int width = -1;
  for (int i = 0; i < n; ++i) {
    const int v = vertex_at[scores.winner()];
    scores.withdraw(place[v]);
    order.push_back(v);
    width = std::max(width, graph.degree(v));
    graph.eliminate(v, rescore);
  }
  return {order, width};
}

} // namespace acsep
