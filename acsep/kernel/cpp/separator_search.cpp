// Lists the minimal separators of size at most k, and decides their small sides in order of size.
//
// `twin/separator_search.py` states the algorithm. Here every recursion is an explicit stack, so
// that the search can pause, and candidate blocks come from bit-sliced indexes.
#include <algorithm>
#include <numeric>

#include "bit_graph.hpp"
#include "search.hpp"
#include "sliced_index.hpp"
#include "storage.hpp"

namespace acsep {
namespace {

template <class Set> class SeparatorSearch final : public Search {
public:
  SeparatorSearch(const Rows &rows, int k) : graph_(rows), k_(k), listed_(graph_.n + 1) {
    // A side grows from its vertex of highest degree, which bars the most from the other sides.
    std::vector<int> starts(graph_.n);
    std::iota(starts.begin(), starts.end(), 0);
    std::stable_sort(starts.begin(), starts.end(),
                     [&](int u, int v) { return graph_.rows[u].count() > graph_.rows[v].count(); });
    Set earlier = graph_.none;
    for (int v : starts) {
      Set side = graph_.none;
      side.add(v);
      sides_.push_back({side, graph_.rows[v], earlier});
      earlier.add(v);
      by_first_vertex_.emplace_back(graph_.n, k);
    }
  }

  std::int64_t work() const override { return meter_.work(); }

  std::optional<bool> run(std::int64_t budget) override {
    const std::int64_t end = meter_.work() + budget;
    while (!answer_ && meter_.work() < end) {
      if (!sides_.empty())
        grow_side();
      else if (!covers_.empty())
        extend_cover();
      else if (!start_next_block())
        return false;
      meter_.spend(20);
    }
    return answer_ ? std::optional<bool>(true) : std::nullopt;
  }

  std::vector<Bits> bags() override {
    std::vector<Bits> bags;
    std::vector<Feasible> pending;
    if (answer_)
      pending.push_back({graph_.all, graph_.none, *answer_});
    while (!pending.empty()) {
      const Feasible block = pending.back();
      pending.pop_back();
      bags.push_back(graph_.numbering.outward(block.cap));
      parts_.clear();
      graph_.split(block.key - block.cap, block.key, block.cap, parts_, meter_);
      for (const Part &part : parts_)
        pending.push_back(feasible_[feasible_.find(part.vertices)]);
    }
    return bags;
  }

private:
  using Part = Component<Set>;

  // A connected side, its boundary, and the vertices that may not enter it.
  struct Side {
    Set vertices, boundary, barred;
  };

  // A bag in the making, and its one full component that is not known to be feasible.
  struct Cover {
    Set bag, rest;
  };

  struct Feasible {
    Set key, neighbours, cap;
  };

  void grow_side() {
    Side side = std::move(sides_.back());
    sides_.pop_back();
    const Set closed = side.vertices | side.boundary;
    const int size = side.vertices.count(), closed_size = closed.count();
    meter_.count(10 * graph_.step);
    // Neither sum falls as the side grows, and in the end the boundary has at most k vertices.
    if (size + closed_size > graph_.n || 2 * closed_size > graph_.n + k_)
      return;
    const Set outside = graph_.all - closed;
    const Set fixed = side.boundary & side.barred;
    int fixed_count = fixed.count();
    if (fixed_count > k_ || !fixed.all_of([&](int v) { return graph_.rows[v].meets(outside); }))
      return;
    const int room = (graph_.n + k_) / 2 - closed_size;
    // Each free vertex in turn moves in, with those before it barred. The ones that would add the
    // most to the boundary come first: their branches end soonest.
    free_.clear();
    (side.boundary - fixed).for_each([&](int v) {
      const int gain = graph_.rows[v].count_common(outside);
      if (gain <= room)
        return free_.push_back(Word(gain) << 32 | v);
      side.barred.add(v);
      ++fixed_count;
    });
    meter_.count((closed_size - size) * graph_.step);
    bool may_stay = fixed_count <= k_;
    while (may_stay && !free_.empty()) {
      const auto next = std::max_element(free_.begin(), free_.end());
      const int v = static_cast<int>(*next & 0xffffffff);
      may_stay = *next >> 32 > 0 && ++fixed_count <= k_;
      *next = free_.back();
      free_.pop_back();
      Side grown{side.vertices, side.boundary | (graph_.rows[v] & outside), side.barred};
      grown.vertices.add(v);
      grown.boundary.remove(v);
      sides_.push_back(std::move(grown));
      side.barred.add(v);
    }
    if (may_stay && has_full_component(outside, side.boundary)) {
      if (!listed_[size])
        listed_[size] = std::make_unique<Arena<Set>>();
      listed_[size]->add(side.vertices);
    }
  }

  bool has_full_component(const Set &region, const Set &separator) {
    parts_.clear();
    graph_.split(region, region, separator, parts_, meter_);
    return std::any_of(parts_.begin(), parts_.end(),
                       [&](const Part &part) { return part.neighbours == separator; });
  }

  // Turns to the next listed side, and after the last to the whole graph.
  bool start_next_block() {
    while (size_ < graph_.n && (!listed_[size_] || position_ == listed_[size_]->size())) {
      listed_[size_++].reset();
      position_ = 0;
    }
    if (size_ > graph_.n)
      return false;
    const Set block = size_ < graph_.n ? (*listed_[size_])[position_++] : graph_.all;
    block_ = {block, graph_.reach(block) - block};
    covers_.push_back({block_.neighbours, block});
    if (size_ == graph_.n)
      ++size_;
    return true;
  }

  // The least vertex that is left goes into the bag, or lies in a feasible block.
  void extend_cover() {
    const Cover cover = std::move(covers_.back());
    covers_.pop_back();
    if (const Set bag = cover.bag | cover.rest; bag.count() <= k_ + 1)
      return accept(bag);
    const int v = cover.rest.first();
    Set bag = cover.bag;
    bag.add(v);
    if (try_bag(bag, cover.rest - bag, graph_.rows[v]))
      return;
    matches_.clear();
    by_first_vertex_[v].find_disjoint(cover.bag, graph_.all - cover.bag - cover.rest, matches_,
                                      meter_);
    for (int match : matches_) {
      const Feasible &block = feasible_[match];
      bag = cover.bag | block.neighbours;
      meter_.spend(10 * graph_.step);
      if (try_bag(bag, cover.rest - block.key - bag, graph_.reach(bag - cover.bag)))
        return;
    }
  }

  bool try_bag(const Set &bag, const Set &rest, const Set &seeds) {
    parts_.clear();
    graph_.split(rest, seeds, bag, parts_, meter_);
    const Part *open = nullptr;
    for (const Part &part : parts_) {
      meter_.count(20);
      const bool small = 2 * part.vertices.count() + part.neighbours.count() <= graph_.n;
      if (small && feasible_.find(part.vertices) != Table<Feasible>::absent)
        continue;
      if (open || part.neighbours != bag || bag.count() > k_)
        return false;
      open = &part;
    }
    if (open)
      covers_.push_back({bag, open->vertices});
    else
      accept(bag);
    return !open;
  }

  void accept(const Set &cap) {
    covers_.clear();
    if (block_.vertices == graph_.all) {
      answer_ = cap;
      return;
    }
    const int id = feasible_.insert({block_.vertices, block_.neighbours, cap});
    by_first_vertex_[block_.vertices.first()].add(id, block_.neighbours, block_.vertices);
    meter_.count(100 + 2 * k_);
  }

  const BitGraph<Set> graph_;
  const int k_;
  Meter meter_;
  std::vector<Side> sides_;
  std::vector<std::unique_ptr<Arena<Set>>> listed_; // the small sides, by size
  int size_ = 0, position_ = 0;                     // the next of them to decide
  Part block_;
  std::vector<Cover> covers_;
  Table<Feasible> feasible_;
  std::vector<SlicedIndex> by_first_vertex_;
  std::optional<Set> answer_;

  std::vector<Part> parts_;
  std::vector<int> matches_;
  std::vector<Word> free_; // gain and vertex
};

} // namespace

std::unique_ptr<Search> make_separator_search(const Rows &rows, int k) {
  return with_set_type<1, 2, 4>(Numbering(rows).size(), [&](auto set) -> std::unique_ptr<Search> {
    return std::make_unique<SeparatorSearch<decltype(set)>>(rows, k);
  });
}

} // namespace acsep
