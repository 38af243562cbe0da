#include "python/bags.hpp"

#include <charconv>

namespace acsep {
// Returns item i of a tuple of ints.
static Py_ssize_t to_number(nb::handle bag, Py_ssize_t i) {
  const Py_ssize_t v = PyLong_AsSsize_t(PyTuple_GET_ITEM(bag.ptr(), i));
  if (v == -1 && PyErr_Occurred())
    throw nb::python_error();
  return v;
}

// Returns the bags as a list of tuples. If a vertex is in many bags on average, its bags share one
// int object, which saves memory. Otherwise each bag gets its own int objects, which lie next to it
// in memory and so save cache misses when it is read.
nb::list to_bags(const Tree &tree, int n) {
  std::vector<nb::object> shared(tree.members.size() > std::size_t{6} * n ? n : 0);
  for (std::size_t v = 0; v < shared.size(); ++v)
    shared[v] = nb::int_(v);
  const auto number = [&](int v) { return shared.empty() ? nb::object(nb::int_(v)) : shared[v]; };
  nb::list bags;
  for (std::size_t bag = 0; bag < tree.parents.size(); ++bag) {
    const std::size_t start = tree.starts[bag], size = tree.starts[bag + 1] - start;
    const nb::object members = nb::steal(PyTuple_New(static_cast<Py_ssize_t>(size)));
    if (!members.is_valid())
      throw nb::python_error();
    for (std::size_t i = 0; i < size; ++i)
      PyTuple_SET_ITEM(members.ptr(), i, number(tree.members[start + i]).release().ptr());
    bags.append(members);
  }
  return bags;
}

// Returns the bags as a `Tree` without parents. A number that does not fit a C++ `int` becomes -1,
// which is not a vertex.
Tree to_tree(const nb::list &bags) {
  Tree tree;
  for (nb::handle bag : bags)
    tree.starts.push_back(tree.starts.back() + nb::cast<nb::tuple>(bag).size());
  tree.members.resize(tree.starts.back());
  int *next = tree.members.data();
  for (nb::handle bag : bags)
    for (Py_ssize_t i = 0; i < PyTuple_GET_SIZE(bag.ptr()); ++i) {
      const Py_ssize_t v = to_number(bag, i);
      *next++ = v == static_cast<int>(v) ? static_cast<int>(v) : -1;
    }
  return tree;
}

// Returns the `b` lines of a `.td` file, for bags that follow `skipped` others.
std::string bag_lines(const nb::list &bags, std::int64_t skipped) {
  std::string text;
  std::vector<char> line;
  for (nb::handle item : bags) {
    const nb::tuple bag = nb::cast<nb::tuple>(item);
    line.resize(21 * (bag.size() + 2));
    char *next = line.data();
    const auto write = [&](std::int64_t number) {
      *next++ = ' ';
      next = std::to_chars(next, next + 20, number).ptr;
    };
    *next++ = 'b';
    write(++skipped);
    for (std::size_t i = 0; i < bag.size(); ++i)
      write(to_number(bag, i) + 1);
    *next++ = '\n';
    text.append(line.data(), next);
  }
  return text;
}

// Returns the ends of the edges if every line is exactly `U V`, and otherwise nothing.
Ints plain_edges(const std::string &lines, int n) {
  Ints ends;
  std::int64_t number = 0;
  for (char c : lines) {
    if (c >= '0' && c <= '9' && number <= n) {
      number = 10 * number + (c - '0');
      continue;
    }
    if (c != (ends.size() % 2 ? '\n' : ' ') || number < 1 || number > n)
      return {};
    ends.push_back(static_cast<int>(std::exchange(number, 0)) - 1);
  }
  return ends;
}

} // namespace acsep
