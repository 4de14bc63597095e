// Each rule looks at a situation and offers lemmas, mostly ones that its model breaks. The file of
// the same name says what they are.
#pragma once

#include "plugin/reasoner/lemma_batch.hpp"
#include "plugin/reasoner/situation.hpp"

namespace quadloop::plugin::rules {

void substitution(const Situation& situation, LemmaBatch& batch);
void quadrics(const Situation& situation, LemmaBatch& batch);
void hard_quadrics(const Situation& situation, LemmaBatch& batch);
void modular_roots(const Situation& situation, LemmaBatch& batch);
void ideals(const Situation& situation, LemmaBatch& batch);
void signs(const Situation& situation, LemmaBatch& batch);
void cofactors(const Situation& situation, LemmaBatch& batch);
void congruences(const Situation& situation, LemmaBatch& batch);
void products(const Situation& situation, LemmaBatch& batch);
void new_products(const Situation& situation, LemmaBatch& batch);
void squares(const Situation& situation, LemmaBatch& batch);
void factors(const Situation& situation, LemmaBatch& batch);
void order(const Situation& situation, LemmaBatch& batch);
void all_cases(const Situation& situation, LemmaBatch& batch);
void cases(const Situation& situation, LemmaBatch& batch);
void residues(const Situation& situation, LemmaBatch& batch);
void coincidences(const Situation& situation, LemmaBatch& batch);
void roots(const Situation& situation, LemmaBatch& batch);
void tangents(const Situation& situation, LemmaBatch& batch);

/// The rule `quadrics` without a model: all that the engine finds about these equations.
std::vector<Lemma> solve_quadrics(std::span<const Polynomial> equations, const Leaves& leaves,
                                  Oracle& oracle, Effort& effort, Work share);
/// For `residues`: adds to the slice the remainders of the few leaves that are multiplied, by the
/// small constants that the goal divides by. Returns whether it did.
bool introduce_remainders(const Situation& situation, Slice& slice);
/// For `modular_roots`: the same for a leaf in which an equation is a congruence.
bool introduce_roots(const Situation& situation, Slice& slice);
/// Offers the squares that completing the square finds in the polynomial.
void complete_squares(Polynomial polynomial, Model& model, LemmaBatch& batch);

struct Rule {
  std::string_view name;
  void (*apply)(const Situation&, LemmaBatch&);
  /// It runs when the rules of lower tiers have nothing to offer, and now and then anyway.
  unsigned tier;
  std::size_t room;  // for lemmas, in one round
};

/// In the order in which they are asked.
std::span<const Rule> strategy();

}  // namespace quadloop::plugin::rules
