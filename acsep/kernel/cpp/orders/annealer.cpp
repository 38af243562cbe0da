#include "orders/annealer.hpp"

#include <algorithm>
#include <array>
#include <cmath>

#include "sets/bit_graph.hpp"
#include "sets/random.hpp"

namespace acsep {
namespace {

// Quantiles of the exponential distribution: a move is taken if it costs less than a random one.
const std::array<float, 4096> &allowances() {
  static const auto table = [] {
    std::array<float, 4096> values{};
    for (std::size_t i = 0; i < values.size(); ++i)
      values[i] = static_cast<float>(-std::log((static_cast<double>(i) + 0.5) / values.size()));
    return values;
  }();
  return table;
}

template <class Set> class TreeAnnealer final : public Annealer {
public:
  TreeAnnealer(const Rows &rows, const std::vector<int> &order, std::uint64_t seed)
      : graph_(rows), random_(seed), higher_(graph_.rows), nodes_(graph_.n),
        with_degree_(graph_.n + 1), scratch_(graph_.n) {
    std::vector<int> inner, position(graph_.n);
    for (int outer : order)
      if (const int v = graph_.numbering.inner(outer); v >= 0) {
        position[v] = static_cast<int>(inner.size());
        inner.push_back(v);
      }
    Set eliminated = graph_.none;
    for (int v : inner) {
      eliminated.add(v);
      higher_[v] -= eliminated;
      int parent = none;
      higher_[v].for_each([&](int u) {
        if (parent == none || position[u] < position[parent])
          parent = u;
      });
      if (parent != none) {
        higher_[parent] |= higher_[v];
        adopt(parent, v);
      }
      nodes_[v].degree = higher_[v].count();
      ++with_degree_[nodes_[v].degree];
      width_ = std::max(width_, nodes_[v].degree);
      meter_.spend(50 + 2 * nodes_[v].degree);
    }
    best_ = nodes_;
    best_width_ = width_;
  }

  std::int64_t work() const override { return meter_.work(); }
  int best_width() const override { return best_width_; }
  std::vector<int> best_order() const override { return order_of(best_); }

  void run(std::int64_t budget, const std::vector<double> &costs, int target) override {
    const auto &allowance = allowances();
    const int most = static_cast<int>(costs.size()) - 1;
    const std::int64_t end = meter_.work() + budget;
    while (meter_.work() < end && best_width_ > target) {
      int steps = 0;
      for (int v = 0; v < graph_.n && best_width_ > target; ++v) {
        const int parent = nodes_[v].parent;
        if (parent == none)
          continue;
        const int degree = lower(parent, v, steps);
        const int old = nodes_[v].degree;
        if (degree > old && degree > most)
          continue;
        // Free moves are taken only most of the time, or the sweep would undo its own work.
        const double rise = costs[std::min(degree, most)] - costs[std::min(old, most)];
        if (rise + 0.1 <= allowance[random_.next() % allowance.size()])
          rotate(parent, v, degree);
      }
      meter_.spend(std::int64_t{steps} * graph_.step + 15 * graph_.n + 1);
    }
  }

private:
  struct Node {
    int parent = none, child = none, sibling = none;
    int degree = 0; // the number of its neighbours at its elimination
  };

  void adopt(int parent, int v) {
    nodes_[v].parent = parent;
    nodes_[v].sibling = nodes_[parent].child;
    nodes_[parent].child = v;
  }

  // The link in its parent's list of children that points to v.
  int &link_to(int v) {
    int *link = &nodes_[nodes_[v].parent].child;
    while (*link != v)
      link = &nodes_[*link].sibling;
    return *link;
  }

  // Leaves in `scratch_` the neighbours that `parent` would have, if eliminated just before v.
  int lower(int parent, int v, int &steps) {
    scratch_ = graph_.rows[parent];
    for (int c = nodes_[parent].child; c != none; c = nodes_[c].sibling, ++steps)
      if (c != v)
        scratch_ |= higher_[c];
    for (int c = nodes_[v].child; c != none; c = nodes_[c].sibling, ++steps)
      if (higher_[c].has(parent))
        scratch_ |= higher_[c];
    scratch_ &= higher_[parent];
    steps += 2;
    return scratch_.count() + 1;
  }

  void rotate(int parent, int v, int degree) {
    Node &upper = nodes_[parent], &node = nodes_[v];
    link_to(v) = node.sibling;
    if (upper.parent != none)
      link_to(parent) = v;
    node.parent = upper.parent;
    node.sibling = upper.sibling;
    for (int c = std::exchange(node.child, none), next; c != none; c = next) {
      next = nodes_[c].sibling;
      adopt(higher_[c].has(parent) ? parent : v, c);
    }
    adopt(v, parent);
    std::swap(higher_[v], higher_[parent]);
    std::swap(higher_[parent], scratch_);
    higher_[parent].add(v);

    --with_degree_[node.degree];
    ++with_degree_[degree];
    node.degree = std::exchange(upper.degree, degree);
    width_ = std::max(width_, degree);
    while (with_degree_[width_] == 0)
      --width_;
    if (width_ < best_width_) {
      best_ = nodes_;
      best_width_ = width_;
    }
  }

  std::vector<int> order_of(const std::vector<Node> &nodes) const {
    std::vector<int> order;
    for (int v = 0; v < graph_.n; ++v)
      if (nodes[v].parent == none)
        order.push_back(v);
    for (std::size_t i = 0; i < order.size(); ++i)
      for (int c = nodes[order[i]].child; c != none; c = nodes[c].sibling)
        order.push_back(c);
    std::reverse(order.begin(), order.end());
    for (int &v : order)
      v = graph_.numbering.outer(v);
    return order;
  }

  const BitGraph<Set> graph_;
  Random random_;
  Meter meter_;
  std::vector<Set> higher_; // each vertex's neighbours at its elimination
  std::vector<Node> nodes_, best_;
  std::vector<int> with_degree_;
  int width_ = 0, best_width_ = 0;
  Set scratch_;
};

} // namespace

std::unique_ptr<Annealer> make_annealer(const Rows &rows, const std::vector<int> &order,
                                        std::uint64_t seed) {
  return with_set_type<2, 4, 8>(Numbering(rows).size(), [&](auto set) -> std::unique_ptr<Annealer> {
    return std::make_unique<TreeAnnealer<decltype(set)>>(rows, order, seed);
  });
}

} // namespace acsep
