// Bags as Python's tuples, and as text. A signal's answer waits for these loops, so they are
// compiled for speed, which the bindings are not.
#pragma once

#include <string>

#include <nanobind/nanobind.h>

#include "sets/sparse.hpp"

namespace acsep {

namespace nb = nanobind;

nb::list to_bags(const Tree &tree, int n);
Tree to_tree(const nb::list &bags);
std::string bag_lines(const nb::list &bags, std::int64_t skipped);

} // namespace acsep
