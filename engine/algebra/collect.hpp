#pragma once

#include <algorithm>
#include <vector>

#include "algebra/meter.hpp"

namespace quadloop {

/// Sorts terms by `key`, adds up like terms and drops those that cancel.
template <class T, class Key>
void collect_by(std::vector<T>& terms, Key key) {
  const auto before = [&](const T& a, const T& b) { return key(a) < key(b); };
  constexpr std::size_t kLongSort = 1 << 16;
  if (!std::is_sorted(terms.begin(), terms.end(), before)) {
    if (terms.size() < kLongSort) {
      std::sort(terms.begin(), terms.end(), before);
    } else {
      std::sort(terms.begin(), terms.end(), Meter::counting(before));
    }
  }
  Meter::spend(terms.size());
  std::size_t kept = 0;
  for (std::size_t next = 0; next < terms.size();) {
    T sum = std::move(terms[next++]);
    while (next < terms.size() && key(terms[next]) == key(sum)) {
      sum.coefficient += terms[next++].coefficient;
    }
    if (!sum.coefficient.is_zero()) terms[kept++] = std::move(sum);
  }
  terms.resize(kept);
}

}  // namespace quadloop
