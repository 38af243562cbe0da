// Simulated annealing over elimination trees. `twin/orders/annealer.py` defines it.
#pragma once

#include <cstdint>
#include <vector>

#include "sets/random.hpp"
#include "sets/sparse.hpp"

namespace acsep {

class Annealer {
public:
  Annealer(const Adjacency &graph, const Ints &order, const Ints &weights, std::uint64_t seed);

  Annealer(const Annealer &) = delete;

  void run(std::int64_t budget, double steepness, double coldness, int target);
  std::int64_t work() const { return meter_.work(); }
  int heaviest() const;
  int best() const { return best_; }
  Ints best_order() const { return order_of(best_nodes_); }
  Ints order() const { return order_of(nodes_); }

private:
  struct Node {
    int parent = none, child = none, sibling = none;
    int own = 1, bag = 0; // the weight of the vertex, and that with its higher neighbours
  };

  // A set with few members, as its words that are not zero.
  struct Few {
    struct Entry {
      Word bits;
      int index;
    };
    Entry *entries = nullptr;
    int size = 0;

    const Entry *begin() const { return entries; }
    const Entry *end() const { return entries + size; }
    void add(int v);
    void assign(const Word *set, const Word *without, int words);
    void assign(const Few &set, const Word *without);
  };

  Word *higher(int v) { return &higher_[std::size_t(v) * words_]; }
  const Word *row(int v) const { return &rows_[std::size_t(v) * words_]; }
  int weight(const Few &set) const;
  float cost(int weight) const { return coarse_[weight >> shift_] * fine_[weight & mask_]; }
  float rise(int upper, int old_upper, int lower, int old_lower) const;
  void set_costs(double steepness, double coldness);
  void link(int parent, int v);
  void unlink(int v);
  void reweigh(int v, int bag);
  int lift(int v);
  void put(int v, int above, int below);
  void rebuild(int v, int child, Few apart, int bag);
  void slide_up(int v, float allowance);
  void slide_down(int v, float allowance);
  int pick_child();
  void gather(int v, int except);
  void keep_if_best();
  Ints order_of(const std::vector<Node> &nodes) const;

  const int n_, words_;
  bool weighted_ = false;
  Random random_;
  Meter meter_;
  std::vector<int> outer_;
  std::vector<Word> rows_, higher_, near_, union_, zeros_;
  std::vector<Node> nodes_, best_nodes_; // and above the root, node n
  int best_ = 0, at_best_ = 0; // the least heaviest bag so far; the bags that reach it now
  std::vector<float> coarse_, fine_;
  int shift_ = 0, mask_ = 0, most_ = 0;
  std::vector<int> carried_;
  std::vector<Few::Entry> entries_;
  Few apart_, next_apart_, touched_;
  int steps_ = 0;
};

} // namespace acsep
