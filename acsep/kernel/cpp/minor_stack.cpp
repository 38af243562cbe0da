#include "minor_stack.hpp"

#include <algorithm>

#include "contraction.hpp"
#include "triangulation.hpp"

namespace acsep {
namespace {

constexpr std::size_t most_inherited_hints = 200;

} // namespace

MinorStack::MinorStack(Rows rows, int k) : k_(k), levels_(1) {
  levels_[0].marks.assign(rows.size(), Bits(size_of(rows)));
  levels_[0].rows = std::move(rows);
}

int MinorStack::descend(int count, std::uint64_t seed) {
  const auto chosen = choose_contractions(rows(), levels_.back().marks, count, seed);
  meter_.spend(300 * size());
  for (const auto &[v, into] : chosen)
    push(v, into);
  return static_cast<int>(chosen.size());
}

void MinorStack::push(int v, int into) {
  Level &parent = levels_.back();
  parent.v = v;
  parent.into = into;
  Level child;
  child.rows = parent.rows;
  child.marks = parent.marks;
  merge(child.rows, v, into);
  merge(child.marks, v, into);
  child.unsent = std::min(parent.hints.size(), most_inherited_hints);
  child.hints.assign(parent.hints.end() - child.unsent, parent.hints.end());
  for (Bits &bag : child.hints)
    if (bag.has(v)) {
      bag.remove(v);
      bag.add(into);
    }
  const std::int64_t sets = 2 * child.rows.size() + child.unsent;
  levels_.push_back(std::move(child));
  meter_.spend(3000 + sets * (3 + rows()[v].word_count()));
}

std::optional<bool> MinorStack::climb(std::int64_t budget_each, std::int64_t budget) {
  for (const std::int64_t end = work() + budget; depth() > 0 && work() < end;) {
    levels_.pop_back();
    if (extend())
      continue;
    const Level &level = levels_.back();
    for (const Bits &bag : bags_) {
      if (bag.has(level.into)) {
        Bits other = bag;
        other.add(level.v);
        remember(other);
        other.remove(level.into);
        remember(std::move(other));
      }
      remember(bag);
    }
    if (const auto answer = search(budget_each); answer != true)
      return answer;
  }
  return true;
}

bool MinorStack::extend() {
  const Level &level = levels_.back();
  Bits bag = level.rows[level.v], others = bag;
  others.remove(level.into);
  const int size = others.count();
  if (size >= k_ ||
      !others.all_of([&](int u) { return level.rows[u].count_common(others) == size - 1; }))
    return false;
  bag.add(level.v);
  bags_.push_back(std::move(bag));
  return true;
}

bool MinorStack::tighten() {
  Level &level = levels_.back();
  const int n = size_of(level.rows);
  std::vector<int> order;
  Bits seen(n);
  for (Bits bag : bags_) {
    if (bag.has(level.into))
      bag.add(level.v);
    (bag - seen).for_each([&](int v) { order.push_back(v); });
    seen |= bag;
  }
  (all_vertices(n) - seen).for_each([&](int v) { order.push_back(v); });
  std::reverse(order.begin(), order.end());
  meter_.spend(2000 * size());

  std::vector<Bits> cliques;
  Bits common = seen;
  bool narrow = true;
  for (auto &node : clique_tree(lb_triangulation(level.rows, order))) {
    Bits &clique = std::get<0>(node);
    if (clique.count() > k_ + 1) {
      common &= clique;
      narrow = false;
    } else if (clique.meets(seen)) {
      cliques.push_back(std::move(clique));
    }
  }
  if (narrow) {
    bags_ = std::move(cliques);
    return true;
  }
  common.add(level.v);
  common.add(level.into);
  common.for_each([&](int v) {
    level.marks[v] |= common;
    level.marks[v].remove(v);
  });
  for (Bits &clique : cliques)
    remember(std::move(clique));
  return false;
}

void MinorStack::remember(Bits bag) {
  if (bag.count() <= k_ + 1) {
    levels_.back().hints.push_back(std::move(bag));
    ++levels_.back().unsent;
  }
}

std::optional<bool> MinorStack::search(std::int64_t budget) {
  Level &level = levels_.back();
  const std::int64_t before = level.search ? level.search->work() : 0;
  if (!level.search)
    level.search = make_block_search(level.rows, k_, level.into);
  const auto newest = level.hints.rbegin();
  level.search->hint({newest, newest + std::exchange(level.unsent, 0)});
  const auto answer = level.search->run(budget);
  if (answer == true)
    bags_ = level.search->bags();
  meter_.spend(level.search->work() - before);
  return answer;
}

std::vector<std::pair<int, int>> MinorStack::edges() const {
  std::vector<std::pair<int, int>> edges;
  for (int i = 0; i < depth(); ++i)
    edges.emplace_back(levels_[i].v, levels_[i].into);
  return edges;
}

} // namespace acsep
