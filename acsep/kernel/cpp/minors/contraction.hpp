// The choice of edges for the recursion on contractions. `twin/minors/contraction.py` defines it.
#pragma once

#include <cstdint>
#include <utility>
#include <vector>

#include "minors/cuts.hpp"

namespace acsep {

// Contracts v into another vertex, and leaves its row empty.
void merge(Rows &rows, int v, int into);

std::vector<std::pair<int, int>> choose_contractions(Rows rows, Rows marks,
                                                     std::vector<double> heat, Cuts cuts, int count,
                                                     std::uint64_t seed, Meter &meter);

} // namespace acsep
