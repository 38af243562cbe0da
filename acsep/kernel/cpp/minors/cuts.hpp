// Cuts that a minor should keep large. `twin/minors/cuts.py` defines them.
#pragma once

#include <vector>

#include "sets/bit_graph.hpp"

namespace acsep {

// The cut without those vertices that separate nothing.
inline Bits trimmed(const BitGraph<Bits> &graph, Bits cut, Meter &meter) {
  std::vector<Component<Bits>> parts;
  graph.split(cut, parts, meter);
  for (bool changed = true; changed;) {
    changed = false;
    Bits(cut).for_each([&](int v) {
      const Bits outside = graph.rows[v] - cut;
      for (Component<Bits> &part : parts)
        if (outside.meets(part.vertices)) {
          if (outside.within(part.vertices)) {
            part.vertices.add(v);
            cut.remove(v);
            changed = true;
          }
          break;
        }
      meter.count(8 * graph.step);
    });
  }
  return cut;
}

class Cuts {
public:
  Cuts(int n, const std::vector<Bits> &cuts, int k) : holding_(n, Bits(size_of(cuts))) {
    for (int i = 0; i < size_of(cuts); ++i) {
      cuts[i].for_each([&](int v) { holding_[v].add(i); });
      double weight = 1;
      for (int size = cuts[i].count(); size > k + 1; --size)
        weight /= growth;
      weights_.push_back(weight);
      total_ += weight;
    }
    scale_ = total_;
  }

  double share(int u, int v, Meter &meter) const {
    double sum = 0;
    (holding_[u] & holding_[v]).for_each([&](int i) {
      sum += weights_[i];
      meter.count(2);
    });
    return sum > 0 ? sum / scale_ : 0;
  }

  // Returns whether all shares have changed.
  bool merge(int v, int into) {
    (holding_[v] & holding_[into]).for_each([&](int i) {
      total_ += (growth - 1) * weights_[i];
      weights_[i] *= growth;
    });
    holding_[into] |= holding_[v];
    const bool rescaled = total_ > rescale_at * scale_;
    if (rescaled)
      scale_ = total_;
    return rescaled;
  }

private:
  static constexpr double growth = 3, rescale_at = 1.5;

  std::vector<Bits> holding_; // for each vertex, the cuts that hold it
  std::vector<double> weights_;
  double total_ = 0, scale_ = 0;
};

} // namespace acsep
