// Containers for the searches. They grow in announced steps, so a memory limit is met closely.
#pragma once

#include <algorithm>
#include <cstdint>
#include <cstdlib>
#include <cstring>
#include <limits>
#include <memory>
#include <new>
#include <utility>
#include <vector>

#ifdef __linux__
#include <sys/mman.h>
#endif

#include "meter.hpp"

namespace acsep {

// Uninitialised memory, aligned for vector loads. Large buffers ask for huge pages: the searches
// read them at random.
class Buffer {
public:
  explicit Buffer(std::size_t bytes) {
    constexpr std::size_t huge_page = std::size_t{1} << 21;
    const std::size_t alignment = bytes >= huge_page ? huge_page : 64;
    bytes = (bytes + 63) / 64 * 64;
    if (bytes >= huge_page)
      checkpoint(bytes);
    void *memory = nullptr;
    if (posix_memalign(&memory, alignment, bytes) != 0)
      throw std::bad_alloc();
    memory_.reset(memory);
#ifdef MADV_HUGEPAGE
    if (bytes >= huge_page)
      madvise(memory, bytes, MADV_HUGEPAGE);
#endif
  }

  template <class T> T *as() const { return static_cast<T *>(memory_.get()); }

private:
  struct Free {
    void operator()(void *memory) const { std::free(memory); }
  };
  std::unique_ptr<void, Free> memory_;
};

// An append-only array whose items never move.
template <class T> class Arena {
public:
  Arena() = default;
  Arena(const Arena &) = delete;
  Arena &operator=(const Arena &) = delete;
  ~Arena() {
    for (int i = 0; i < size_; ++i)
      (*this)[i].~T();
  }

  int size() const { return size_; }
  T &operator[](int i) const { return pages_[i >> page_bits][i & (page_size - 1)]; }

  int add(T item) {
    if (size_ == static_cast<std::int64_t>(pages_.size()) * page_size)
      grow();
    new (&(*this)[size_]) T(std::move(item));
    return size_++;
  }

private:
  static constexpr int page_bits = 8;
  static constexpr int page_size = 1 << page_bits;
  static constexpr std::size_t page_bytes = page_size * sizeof(T);
  static constexpr std::size_t largest_step = std::size_t{4} << 20;

  void grow() {
    if (size_ > std::numeric_limits<int>::max() / 2)
      throw std::bad_alloc();
    const std::size_t count =
        std::clamp<std::size_t>(pages_.size(), 1, largest_step / page_bytes + 1);
    buffers_.emplace_back(count * page_bytes);
    for (std::size_t page = 0; page < count; ++page)
      pages_.push_back(buffers_.back().template as<T>() + page * page_size);
  }

  std::vector<Buffer> buffers_;
  std::vector<T *> pages_;
  int size_ = 0;
};

// A hash table of records, found by their member `key` and numbered in order of insertion.
// Open addressing; a slot keeps the hash, so a miss rarely reads a record.
template <class Record> class Table {
public:
  using Key = decltype(Record::key);
  static constexpr int absent = -1;

  Table() : buffer_(capacity_ * sizeof(Slot)) { std::memset(slots(), 0, capacity_ * sizeof(Slot)); }

  int size() const { return records_.size(); }
  Record &operator[](int id) const { return records_[id]; }
  void prefetch(const Key &key) const {
    __builtin_prefetch(slots() + (key.hash() & (capacity_ - 1)));
  }

  int find(const Key &key) const {
    const std::uint32_t hash = key.hash();
    for (std::size_t i = hash;; ++i) {
      const Slot slot = slots()[i & (capacity_ - 1)];
      if (slot.number == 0)
        return absent;
      if (slot.hash == hash && records_[slot.number - 1].key == key)
        return slot.number - 1;
    }
  }

  // The key must be new.
  int insert(Record record) {
    if (static_cast<std::size_t>(size()) * 2 >= capacity_)
      grow();
    const std::uint32_t hash = record.key.hash();
    const int id = records_.add(std::move(record));
    place(slots(), capacity_, {hash, id + 1});
    return id;
  }

private:
  struct Slot {
    std::uint32_t hash;
    int number; // the record's id + 1, or 0 in an empty slot
  };

  Slot *slots() const { return buffer_.template as<Slot>(); }

  static void place(Slot *slots, std::size_t capacity, Slot slot) {
    std::size_t i = slot.hash;
    while (slots[i & (capacity - 1)].number != 0)
      ++i;
    slots[i & (capacity - 1)] = slot;
  }

  void grow() {
    const std::size_t capacity = capacity_ * 2;
    const std::size_t step = std::min<std::size_t>(capacity, 1 << 16);
    Buffer buffer(capacity * sizeof(Slot));
    Meter meter;
    for (std::size_t i = 0; i < capacity; i += step) {
      std::memset(buffer.as<Slot>() + i, 0, step * sizeof(Slot));
      meter.spend(2 * step);
    }
    for (std::size_t i = 0; i < capacity_; ++i) {
      if (slots()[i].number != 0)
        place(buffer.as<Slot>(), capacity, slots()[i]);
      meter.spend(4);
    }
    buffer_ = std::move(buffer);
    capacity_ = capacity;
  }

  std::size_t capacity_ = 512;
  Buffer buffer_;
  Arena<Record> records_;
};

} // namespace acsep
