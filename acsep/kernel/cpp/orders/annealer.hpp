// Simulated annealing over elimination trees. `twin/orders/annealer.py` defines it.
#pragma once

#include <cstdint>
#include <memory>
#include <vector>

#include "sets/bits.hpp"

namespace acsep {

class Annealer {
public:
  virtual ~Annealer() = default;

  virtual void run(std::int64_t budget, const std::vector<double> &costs, int target) = 0;
  virtual std::int64_t work() const = 0;
  virtual int best_width() const = 0;
  virtual std::vector<int> best_order() const = 0;
};

std::unique_ptr<Annealer> make_annealer(const Rows &rows, const std::vector<int> &order,
                                        std::uint64_t seed);

} // namespace acsep
