// Small balanced vertex cuts by incremental flows, after Hamann and Strasser's FlowCutter (2018).
//
// Two sides grow from two terminals, with a maximum set of disjoint paths between them. The lighter
// side takes in all that it can reach, which shows a minimum cut, and then one vertex of that cut,
// if possible one that admits no further path. Cuts thus get more balanced and only slowly larger.
#include <array>
#include <limits>
#include <numeric>

#include "sets/random.hpp"
#include "sets/sparse.hpp"

namespace acsep {
namespace {

constexpr int terminal = -2;

// In the residual graph a vertex v has a node 2v facing the side that searches, and a far node.
class Flow {
public:
  int paths = 0;

  Flow(const Adjacency &graph, const std::vector<double> &weights, Meter &meter)
      : graph_(graph), weights_(weights), meter_(meter), owner_(graph.size(), none),
        spent_(graph.size()), sides_{Side(graph.size()), Side(graph.size())} {}

  double weight(int d) const { return sides_[d].own_weight + sides_[d].reached_weight; }
  bool may_claim(int d, int v) const { return owner_[v] == none && !sides_[1 - d].touches[v]; }
  bool reaches(int d, int v) const { return sides_[d].parent[2 * v] != none; }

  void claim(int d, int v) {
    Side &side = sides_[d];
    owner_[v] = d;
    side.own_weight += weights_[v];
    for (int u : graph_[v])
      if (owner_[u] == none && !side.touches[u]) {
        side.touches[u] = true;
        side.frontier.push_back(u);
        visit(side, 2 * u, terminal, u);
      }
    meter_.spend(10 + 3 * graph_[v].size());
  }

  // Makes the flow maximum again after side d has grown, unless it passes `limit`.
  void saturate(int d, int limit) {
    if (!augment(d))
      return;
    do
      restart(d);
    while (paths <= limit && augment(d));
    restart(1 - d);
    if (paths <= limit)
      augment(1 - d);
  }

  // Side d takes in what it reaches. Returns the cut around it.
  const std::vector<int> &absorb(int d) {
    Side &side = sides_[d];
    for (; side.absorbed < side.queue.size(); ++side.absorbed)
      if (const int node = side.queue[side.absorbed]; node & 1 && owner_[node / 2] == none)
        claim(d, node / 2);
    side.reached_weight = 0;
    prune(side);
    return side.frontier;
  }

  // Searches from side d, and adds one path for each frontier vertex that leads to the other side.
  bool augment(int d) {
    Side &side = sides_[d];
    ends_.clear();
    for (; side.scanned < side.queue.size(); ++side.scanned) {
      const int node = side.queue[side.scanned], v = node / 2, root = side.root[node];
      const int link = side.link[v];
      if (owner_[v] != none || spent_[root])
        continue;
      meter_.spend(15 + (node & 1 ? 4 * graph_[v].size() : 0));
      if (!(node & 1)) {
        if (link == none)
          visit(side, node + 1, node, root);
        else if (link != terminal && owner_[link] == none)
          visit(side, 2 * link + 1, node, root);
      } else if (sides_[1 - d].touches[v]) {
        spent_[root] = true;
        ends_.push_back(node);
      } else {
        side.reached_weight += weights_[v];
        if (link != none)
          visit(side, node - 1, node, root);
        for (int u : graph_[v])
          if (owner_[u] == none)
            visit(side, 2 * u, node, root);
      }
    }
    for (int end : ends_)
      add_path(side, sides_[1 - d], end);
    return !ends_.empty();
  }

private:
  struct Side {
    explicit Side(int n) : link(n, none), parent(2 * n, none), root(2 * n), touches(n) {}
    std::vector<int> link; // of a vertex on a path: the next one towards this side
    std::vector<int> parent, root, queue;
    std::vector<char> touches;
    std::vector<int> frontier; // holds the vertices that touch the side
    std::size_t scanned = 0, absorbed = 0;
    double own_weight = 0, reached_weight = 0;
  };

  static void visit(Side &side, int node, int parent, int root) {
    if (side.parent[node] == none) {
      side.parent[node] = parent;
      side.root[node] = root;
      side.queue.push_back(node);
    }
  }

  void add_path(Side &side, Side &other, int end) {
    ++paths;
    spent_[side.root[end]] = false;
    other.link[end / 2] = terminal;
    for (int node = end, before; node != terminal; node = before) {
      before = side.parent[node];
      if (node & 1)
        continue;
      if (before == node + 1) {
        side.link[node / 2] = other.link[node / 2] = none;
      } else if (before == terminal) {
        side.link[node / 2] = terminal;
      } else {
        side.link[node / 2] = before / 2;
        other.link[before / 2] = node / 2;
      }
    }
  }

  void prune(Side &side) {
    auto &list = side.frontier;
    meter_.spend(4 * list.size());
    list.erase(std::remove_if(list.begin(), list.end(), [&](int v) { return owner_[v] != none; }),
               list.end());
  }

  void restart(int d) {
    Side &side = sides_[d];
    for (int node : side.queue)
      side.parent[node] = none;
    side.queue.clear();
    side.scanned = side.absorbed = 0;
    side.reached_weight = 0;
    prune(side);
    for (int v : side.frontier)
      visit(side, 2 * v, terminal, v);
  }

  const Adjacency &graph_;
  const std::vector<double> &weights_;
  Meter &meter_;
  std::vector<int> owner_, ends_;
  std::vector<char> spent_;
  std::array<Side, 2> sides_;
};

// The vertices in order of their distance from `start`, and those distances.
std::pair<std::vector<int>, std::vector<int>> explore(const Adjacency &graph, int start,
                                                      Meter &meter) {
  std::vector<int> queue{start}, distance(graph.size(), none);
  distance[start] = 0;
  for (std::size_t i = 0; i < queue.size(); ++i) {
    for (int u : graph[queue[i]])
      if (distance[u] == none) {
        distance[u] = distance[queue[i]] + 1;
        queue.push_back(u);
      }
    meter.spend(30 + 4 * graph[queue[i]].size());
  }
  return {std::move(queue), std::move(distance)};
}

class Cutter {
public:
  Meter meter;
  Ints best;

  Cutter(const Adjacency &graph, const CutRequest &request)
      : graph_(graph), request_(request), random_(request.seed), weights_(graph.size(), 1) {
    std::fill(weights_.end() - request.boundary, weights_.end(), request.boundary_weight);
    total_ = std::accumulate(weights_.begin(), weights_.end(), 0.0);
  }

  void attempt() {
    Flow flow(graph_, weights_, meter);
    const std::vector<int> lean = start(flow);
    while (flow.paths <= request_.limit && 2 * flow.paths < best_score_ * total_) {
      const int d = flow.weight(1) < flow.weight(0);
      const std::vector<int> &cut = flow.absorb(d);
      consider(cut, flow.weight(d));
      std::tuple<bool, int, int> choice{true, 0, none};
      for (int v : cut)
        if (const std::tuple candidate{flow.reaches(1 - d, v), d ? -lean[v] : lean[v], v};
            flow.may_claim(d, v) && (std::get<2>(choice) == none || candidate < choice))
          choice = candidate;
      if (std::get<2>(choice) == none)
        return;
      flow.claim(d, std::get<2>(choice));
      flow.saturate(d, request_.limit);
    }
  }

private:
  // Gives each side its head start. Returns how far each vertex leans towards side 1.
  std::vector<int> start(Flow &flow) {
    const int n = graph_.size();
    auto [order, lean] = explore(graph_, random_.below(n), meter);
    const int reached = static_cast<int>(order.size());
    const int other = order[reached - 1 - random_.below(reached / 2 + 1)];
    const std::vector<int> distance = explore(graph_, other, meter).second;
    for (int v : order)
      lean[v] = (lean[v] - distance[v]) * 64 + (lean[v] + distance[v]) % 2 + random_.below(63);
    std::stable_sort(order.begin(), order.end(), [&](int u, int v) { return lean[u] < lean[v]; });
    meter.spend(150 * n);
    for (int d = 0; d < 2; ++d) {
      for (int v : order)
        if (flow.may_claim(d, v) && flow.weight(d) <= request_.head_start * total_)
          flow.claim(d, v);
      std::reverse(order.begin(), order.end());
    }
    flow.saturate(0, request_.limit);
    if (flow.paths <= request_.limit)
      flow.augment(1);
    return std::move(lean);
  }

  // The fewest vertices for the weight that they cut off, with a penalty below the wanted balance.
  void consider(const std::vector<int> &cut, double inside) {
    double outside = total_ - inside;
    for (int v : cut)
      outside -= weights_[v];
    const double light = std::min(inside, outside);
    if (light <= 0)
      return;
    const double score = cut.size() / light * std::max(1.0, request_.balance * total_ / light);
    if (score < best_score_) {
      best_score_ = score;
      best.assign(cut.begin(), cut.end());
    }
  }

  const Adjacency &graph_;
  const CutRequest &request_;
  Random random_;
  std::vector<double> weights_;
  double total_ = 0, best_score_ = std::numeric_limits<double>::infinity();
};

} // namespace

std::pair<Ints, std::int64_t> vertex_cut(const Adjacency &graph, const CutRequest &request) {
  Cutter cutter(graph, request);
  for (int i = 0; i < request.attempts && graph.size() > 2; ++i)
    cutter.attempt();
  return {std::move(cutter.best), cutter.meter.work()};
}

} // namespace acsep
