// Spanning trees that spread traffic evenly over a graph, for the routing bound.
//
// `twin/routing/router.py` describes the method. Nothing here has to be right for the bound to be
// true: `check/loads.cpp` works the bound out again from the trees, in integers.
#pragma once

#include <memory>

#include "sets/random.hpp"
#include "sets/sparse.hpp"

namespace acsep {

class Router {
public:
  Router(int n, const Ints &ends, const Ints &capacities, std::uint64_t seed);

  void route(int first, int last);
  double estimate();
  void reweigh(double step);
  std::unique_ptr<Router> contracted(double keep);

  Ints weights() const;
  Ints trees() const;
  Ints ends() const { return quotient(graph_, {}); }
  Ints home() const { return home_; }
  std::int64_t work() const { return meter_.work(); }

private:
  using Values = std::vector<float>;

  void set_lengths();
  void grow_tree(int root);
  void load_of(const Ints &tree);
  void normalize_weights();
  Values traffic_on_edges();

  const int n_;
  const Adjacency graph_;
  const Ints capacities_;
  Ints home_; // For each vertex of the graph that this one was contracted from, its vertex here.
  Random random_;
  Meter meter_;

  Values weight_;                  // These add up to 1.
  std::vector<double> cumulative_; // The running sum of the weights, for drawing roots.
  double root_phase_;
  std::vector<Ints> trees_; // Each has the parent of every vertex. A root is its own parent.
  Values total_;            // The sum of the loads in all trees.

  Values inverse_capacity_; // The capacities are scaled so that the least is 1.
  Values price_, length_;
  float price_scale_ = 1, most_price_ = 1e9F;
  float bag_capacity_ = 4;  // The estimate: the capacity of a set that carries the traffic.
  float full_load_ = 0.5F;  // The least load in that set, for each tree and unit of capacity.
  float sharpness_ = 0;     // The growth of a length's logarithm for each unit of congestion.
  std::int64_t routed_ = 0; // The number of trees that were ever grown.

  Values remoteness_; // The sum, over the trees since `reweigh`, of distance over mean distance.
  int measured_ = 0;
  float mean_distance_ = 0;

  // These describe the newest tree, or are scratch space.
  Ints parent_;
  Values distance_, load_, old_load_;
  std::vector<int> order_, next_in_bucket_, buckets_, children_;
  std::vector<char> reached_;
};

} // namespace acsep
