// The argument of `check/decomposition.py`, for sorted bags that each come after their parent.
//
// It uses nothing else of the kernel. It only ever confirms: the Python checker names a fault.
#pragma once

#include <vector>

namespace acsep {

// Bag i is `members` from `starts[i]` up to `starts[i + 1]`.
bool confirms(int n, const std::vector<int> &ends, const std::vector<int> &members,
              const std::vector<std::size_t> &starts, const std::vector<int> &parents);

} // namespace acsep
