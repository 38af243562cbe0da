// A min-heap of vertices whose keys can change. Each vertex is stored at most once, so the heap
// stays small.
#pragma once

#include <algorithm>
#include <vector>

#include "sets/bits.hpp"

namespace acsep {

template <class Key> class VertexHeap {
public:
  explicit VertexHeap(int n) : places_(n, none) {}

  bool empty() const { return entries_.empty(); }

  void set(int v, Key key) {
    if (places_[v] == none) {
      places_[v] = size();
      entries_.push_back({key, v});
    }
    settle(places_[v], {key, v});
  }

  int pop() {
    const int v = entries_.front().vertex;
    const Entry last = entries_.back();
    entries_.pop_back();
    if (!empty())
      settle(0, last);
    places_[v] = none;
    return v;
  }

private:
  static constexpr int arity = 4;

  struct Entry {
    Key key;
    int vertex;
  };

  int size() const { return static_cast<int>(entries_.size()); }

  void put(int place, Entry entry) {
    entries_[place] = entry;
    places_[entry.vertex] = place;
  }

  // Puts `entry` into the gap at `place`, and moves it up or down until the heap is in order.
  void settle(int place, Entry entry) {
    for (int up; place > 0 && entry.key < entries_[up = (place - 1) / arity].key; place = up)
      put(place, entries_[up]);
    for (int first; (first = arity * place + 1) < size();) {
      int least = first;
      for (int i = first + 1; i < std::min(first + arity, size()); ++i)
        least = entries_[i].key < entries_[least].key ? i : least;
      if (entry.key <= entries_[least].key)
        break;
      put(place, entries_[least]);
      place = least;
    }
    put(place, entry);
  }

  std::vector<Entry> entries_;
  std::vector<int> places_;
};

} // namespace acsep
