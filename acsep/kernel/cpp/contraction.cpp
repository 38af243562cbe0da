#include "contraction.hpp"

#include <tuple>
#include <cmath>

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
double env(const char*n,double d){auto*p=getenv(n);return p?atof(p):d;}
const double E=env("E",1),CM=env("CM",0),DV=env("DV",0),DU=env("DU",0),TR=env("TR",0),NZ=env("NZ",0);
Choice best_edge(const Rows &rows, const Bits &marked, int v, Random &random) {
  Choice best;
  int d=best.degree = rows[v].count();
  std::int64_t twice_missing = 0;
  rows[v].for_each([&](int u) { twice_missing += d - 1 - rows[u].count_common(rows[v]);});
  rows[v].for_each([&](int u) {
    if (marked.has(u)) return;
    int common=rows[u].count_common(rows[v]), left=twice_missing/2-(d-1-common);
    double tri=0;
    if(TR) rows[v].for_each([&](int w){ if(w!=u&&!rows[u].has(w)) tri+=rows[w].count_common(rows[u])-1;});
    Choice c{left?left/pow(d,E)+CM*common+DV*d+DU*rows[u].count()+TR*tri+NZ*random.below(1000)/1000:-100,d,random.next(),u};
    if(c.beats(best))best=c;
  });
  return best;
}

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

} // namespace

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
