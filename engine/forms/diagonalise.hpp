// Sparse symmetric elimination, one pivot at a time, so that the caller can stop as soon as it
// knows enough.
#pragma once

#include <map>
#include <queue>
#include <unordered_map>

#include "algebra/search.hpp"
#include "forms/sparse_form.hpp"

namespace quadloop {

class Diagonalisation {
 public:
  struct Pivot {
    Variable coordinate = 0;
    Rational value;
    SparseVector row;  // what was left of its row, without the diagonal
  };

  /// Works on the form restricted to `coordinates`. The form's last coordinate is taken last.
  Diagonalisation(const SparseForm& form, std::span<const Variable> coordinates);

  bool done() const { return rows_.empty(); }
  /// Eliminates one more coordinate. A pivot with value 0 and an empty row lies in the radical; one
  /// with value 0 and any other row is isotropic, and ends the elimination.
  const Pivot& next(const Search& search);
  const std::vector<Pivot>& pivots() const { return pivots_; }

  /// The vector with 1 at the k-th pivot that is orthogonal to all earlier coordinates. The form's
  /// value on it is that pivot's.
  SparseVector orthogonal_vector(std::size_t k, const Search& search) const;

 private:
  struct Row {
    std::map<Variable, Rational> entries;
    std::size_t updated = 0;
  };
  // Fewest entries first, against fill-in. Among equals the longest untouched, which halves a
  // chain rather than walking along it, and keeps the fractions short.
  using Priority = std::tuple<std::size_t, std::size_t, Variable>;
  Priority priority(Variable coordinate) const;

  Variable last_;
  std::unordered_map<Variable, Row> rows_;
  std::priority_queue<Priority, std::vector<Priority>, std::greater<>> queue_;
  std::vector<Pivot> pivots_;
};

}  // namespace quadloop
