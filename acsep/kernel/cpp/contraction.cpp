#include "contraction.hpp"

#include <tuple>

#include "meter.hpp"
#include "random.hpp"

namespace acsep {
namespace {

struct Choice {
  double score = 0;
  int degree = 0;
  std::uint64_t tie = 0;
  int into = -1;

  bool beats(const Choice &other) const {
    return into >= 0 && (other.into < 0 || std::tie(score, degree, tie) <
                                               std::tie(other.score, other.degree, other.tie));
  }
};

// The unmarked neighbour that leaves the fewest non-adjacent pairs in the rest of N(v).
Choice best_edge(const Rows &rows, const Bits &marked, int v, Random &random) {
  Choice best;
  best.degree = rows[v].count();
  std::int64_t twice_missing = 0;
  std::pair<int, std::uint64_t> most{-1, 0};
  rows[v].for_each([&](int u) {
    const int missing = best.degree - 1 - rows[u].count_common(rows[v]);
    twice_missing += missing;
    if (missing < most.first || marked.has(u))
      return;
    if (const std::pair candidate{missing, random.next()}; candidate > most) {
      most = candidate;
      best.into = u;
    }
  });
  best.score = static_cast<double>(twice_missing / 2 - most.first) / std::max(best.degree, 1);
  best.tie = random.next();
  return best;
}

} // namespace

void merge(Rows &rows, int v, int into) {
  rows[v].for_each([&](int u) {
    rows[u].remove(v);
    if (u != into) {
      rows[u].add(into);
      rows[into].add(u);
    }
  });
  rows[v] = Bits(size_of(rows));
}

std::vector<std::pair<int, int>> choose_contractions(Rows rows, Rows marks, int count,
                                                     std::uint64_t seed) {
  const int n = size_of(rows);
  std::vector<std::pair<int, int>> edges;
  std::vector<Choice> choices(n);
  Random random(seed);
  Meter meter;
  for (Bits stale = all_vertices(n); count > 0; --count) {
    stale.for_each([&](int v) {
      choices[v] = best_edge(rows, marks[v], v, random);
      meter.spend(choices[v].degree * (4 + n / 256));
    });
    int v = 0;
    for (int u = 1; u < n; ++u)
      if (choices[u].beats(choices[v]))
        v = u;
    if (n == 0 || choices[v].into < 0)
      break;
    const int into = choices[v].into;
    edges.emplace_back(v, into);
    stale = rows[v] | rows[into];
    merge(rows, v, into);
    merge(marks, v, into);
  }
  return edges;
}

} // namespace acsep
