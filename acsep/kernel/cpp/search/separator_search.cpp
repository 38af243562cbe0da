// Lists the minimal separators of size at most k, and decides their small sides in order of size.
//
// `twin/search/separator_search.py` states the algorithm. Here every recursion is an explicit
// stack, so that the search can pause, and candidate blocks come from bit-sliced indexes.
#include <algorithm>
#include <utility>

#include "search/search.hpp"
#include "search/side_lister.hpp"
#include "search/sliced_index.hpp"
#include "sets/bit_graph.hpp"
#include "sets/storage.hpp"

namespace acsep {
namespace {

template <class Set> class SeparatorSearch final : public Search {
public:
  SeparatorSearch(const Rows &rows, int k, const Symmetry &symmetry)
      : Search(rows), graph_(rows), k_(k), group_(symmetry.group), lister_(graph_, k, symmetry) {
    for (int v = 0; v < graph_.n; ++v)
      by_first_vertex_.emplace_back(graph_.n, k);
  }

  std::int64_t assist(std::int64_t budget) override {
    Meter meter;
    lister_.run(budget, meter);
    return meter.work();
  }

  std::int64_t work() const override { return meter_.work(); }

  std::optional<bool> run(std::int64_t budget) override {
    const std::int64_t end = meter_.work() + budget;
    if (!lister_.run(budget, meter_))
      return std::nullopt;
    while (!answer_ && meter_.work() < end) {
      if (!covers_.empty())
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

  // A bag in the making, and its one full component that is not known to be feasible.
  struct Cover {
    Set bag, rest;
  };

  struct Feasible {
    Set key, neighbours, cap;
  };

  // Turns to the next listed side, and after the last to the whole graph.
  bool start_next_block() {
    auto &listed = lister_.by_size;
    while (size_ < graph_.n && (!listed[size_] || position_ == listed[size_]->size())) {
      listed[size_++].reset();
      position_ = 0;
    }
    if (size_ > graph_.n || (size_ == graph_.n && !group_.empty() && graph_.n > k_ + 1))
      return false;
    const Set block = size_ < graph_.n ? (*listed[size_])[position_++] : graph_.all;
    if (!group_.empty() && feasible_.find(block) != none)
      return true;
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
      if (small && feasible_.find(part.vertices) != none)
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
    store({block_.vertices, block_.neighbours, cap});
    if (group_.empty())
      return;
    store_images();
    seek_root_beside(std::exchange(block_, {graph_.all, graph_.none}));
  }

  // Those of the latest block are feasible too. They go in batches, to wait less for memory.
  void store_images() {
    for (int begin = feasible_.size() - 1, end; begin < feasible_.size(); begin = end) {
      end = std::min(feasible_.size(), begin + 8);
      images_.clear();
      for (int id = begin; id < end; ++id)
        for (const std::vector<int> &image : group_)
          feasible_.prefetch(images_.emplace_back(mapped(feasible_[id].key, image)));
      auto key = images_.begin();
      for (int id = begin; id < end; ++id)
        for (const std::vector<int> &image : group_) {
          if (const Feasible &block = feasible_[id]; feasible_.find(*key) == none) {
            const Set around = graph_.reach(*key) - *key;
            store({*key, around, around | mapped(block.cap - block.neighbours, image)});
          }
          ++key;
          meter_.spend(80);
        }
    }
  }

  // A root bag is complete once the last of its components is feasible, so it is enough to look for
  // one beside each new block. That pays under symmetry, where one block stands for its orbit.
  void seek_root_beside(const Part &block) {
    try_bag(block.neighbours, graph_.all - block.vertices - block.neighbours, graph_.all);
  }

  [[gnu::noinline]] void store(const Feasible &block) {
    by_first_vertex_[block.key.first()].add(feasible_.insert(block), block.neighbours, block.key);
    meter_.count(150 + 4 * std::min(k_, graph_.n - k_));
  }

  [[gnu::noinline]] Set mapped(const Set &set, const std::vector<int> &image) const {
    Set result = graph_.none;
    set.for_each([&](int v) { result.add(image[v]); });
    return result;
  }

  const BitGraph<Set> graph_;
  const int k_;
  const std::vector<std::vector<int>> group_;
  Meter meter_;
  SideLister<Set> lister_;
  int size_ = 0, position_ = 0; // the next listed side to decide
  Part block_;
  std::vector<Cover> covers_;
  Table<Feasible> feasible_;
  std::vector<SlicedIndex> by_first_vertex_;
  std::optional<Set> answer_;

  std::vector<Part> parts_;
  std::vector<int> matches_;
  std::vector<Set> images_;
};

} // namespace

std::unique_ptr<Search> make_separator_search(const Rows &rows, int k, const Symmetry &symmetry) {
  return with_set_type<1, 2, 4>(Numbering(rows).size(), [&](auto set) -> std::unique_ptr<Search> {
    return std::make_unique<SeparatorSearch<decltype(set)>>(rows, k, symmetry);
  });
}

} // namespace acsep
