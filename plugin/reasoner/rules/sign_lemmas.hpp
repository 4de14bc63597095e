// The sign of a product is the product of the signs. Most rules differ only in which pairs of
// factors they put to this fact. Integers allow more: if m >= 1 and k >= 1, then (m - 1)(k - 1) >=
// 0, which says m*k >= m + k - 1. So an integer factor may be shifted by 1 towards zero.
#pragma once

#include "plugin/reasoner/model/situation.hpp"
#include "plugin/reasoner/rules/batch.hpp"

namespace quadloop::plugin {

/// A polynomial with its value in the model.
struct Factor {
  Polynomial polynomial;
  std::vector<MonomialKey> keys;  // of its terms
  Rational value;
  /// What may be subtracted from it: 0, or the sign of an integer.
  int shift = 0;

  /// Nothing if it is constant or has a monomial without a name.
  static std::optional<Factor> of(const Polynomial& polynomial, const Situation& situation);
  /// The same, never shifted, as a fact is tight already.
  static std::optional<Factor> of(const Condition& fact, const Situation& situation);
};

/// How many monomials of the product have no name, counted up to `most` + 1.
std::size_t unnamed_in_product(const Factor& a, const Factor& b, const Model& model,
                               std::size_t most);

/// If the product's monomials have names, offers a lemma about it that the model breaks.
void check_product(const Factor& a, const Factor& b, Model& model, Batch& batch);
void check_product(const Polynomial& a, const Polynomial& b, const Situation& situation,
                   Batch& batch);

/// a has the sign s or is zero, and b likewise t. So a*b has the sign s*t or is zero.
Lemma weak_sign_lemma(const Polynomial& a, int s, const Polynomial& b, int t);
/// For the signs that a has in the model, all that follows from k >= 1, k >= 0, k <= 0 and k <= -1.
void offer_all_signs(const Factor& a, const Polynomial& k, const Leaves& leaves, Batch& batch);

}  // namespace quadloop::plugin
