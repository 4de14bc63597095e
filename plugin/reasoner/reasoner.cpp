// Abstract, solve, refine. The goal's ground part (`Slice`) is made linear (`Abstraction`), and Z3
// solves that. If it has no model, neither has the goal. If it has one, the rules offer lemmas that
// the model breaks, and Z3 solves again. When that stalls, or the slice turns out to have a true
// model, the slice is widened: first by more instances, and last by Z3's own instantiation.
#include "plugin/reasoner/reasoner.hpp"

#include <algorithm>

#include "plugin/reasoner/checker.hpp"
#include "plugin/reasoner/examples.hpp"
#include "plugin/reasoner/relevance.hpp"
#include "plugin/reasoner/rules/rules.hpp"
#include "plugin/reasoner/true_model.hpp"

namespace quadloop::plugin {
namespace {

constexpr std::size_t kMostAdvice = 16;
/// More equations than this are a program's, and the path through them matters.
constexpr std::size_t kMostOutright = 6;
/// A tier gets a turn that it has not earned after this many rounds, times the tiers below it.
constexpr std::size_t kRoundsPerTier = 4;
/// The last tier never runs dry.
constexpr std::size_t kLastTierRounds = 24;
/// When cases by remainder are opened: once the rules before this tier are silent, or in this
/// round.
constexpr unsigned kRemaindersTier = 3;
constexpr std::size_t kRemaindersRound = 10;
/// A true model is sought in this round, and again whenever the rounds have multiplied so.
constexpr std::size_t kFirstSearch = 4;
constexpr std::size_t kSearchSpacing = 6;

class Refinement {
 public:
  Refinement(const Question& question, z3::context& context, Effort& effort, Verdict& verdict)
      : question_(question),
        effort_(effort),
        verdict_(verdict),
        slice_(without_unrelated(question.formulas)),
        leaves_(context),
        abstraction_(leaves_),
        solver_(context, effort),
        examples_(slice_) {}

  void run() {
    for (std::size_t i = 0; i < slice_.roots().size(); ++i) {
      const z3::expr& root = slice_.roots()[i];
      if (root.is_quantifier() && root.is_forall() && !is_tracked(i))
        abstraction_.take_as_true(root);
    }
    for (std::size_t i = 0; i < slice_.roots().size(); ++i) {
      const z3::expr image = abstraction_.image(slice_.roots()[i]);
      is_tracked(i) ? solver_.assume(image) : solver_.add(image);
    }
    add_consequences();
    const bool has_more = abstraction_.hides_meaning();
    if (attempt(effort_.left() / (has_more ? 3 : 1)) || !has_more) return;
    for (const auto width :
         {Slice::Width::kArithmetic, Slice::Width::kOldTerms, Slice::Width::kNewTerms}) {
      if (!slice_.widen(width) && !was_cut_short_) continue;
      verdict_.witness.reset();
      add_consequences();
      if (attempt(effort_.left() / 2)) return;
    }
    solver_.expect_quantifiers();
    is_linked_ = true;
    for (const z3::expr& unfolding : slice_.unfoldings())
      solver_.add(abstraction_.image(unfolding));
    add_consequences();
    auto witness = std::exchange(verdict_.witness, std::nullopt);
    // A Z3 that cannot get through the quantifiers will not confirm a witness either.
    if (!attempt(effort_.left() - effort_.left() / 4) && !was_cut_short_ && witness)
      verdict_.witness = std::move(witness);
  }

  std::string account() const {
    if (!has_started_) return "nothing is nonlinear";
    std::string text;
    for (const rules::Rule& rule : rules::strategy()) {
      if (const auto count = counts_.find(rule.name); count != counts_.end())
        text += (text.empty() ? "" : ", ") + std::to_string(count->second) + " " +
                std::string(rule.name);
    }
    return "lemmas: " + (text.empty() ? "none" : text);
  }

 private:
  bool is_tracked(std::size_t formula) const {
    return std::ranges::binary_search(question_.tracked, formula);
  }

  const Vocabulary& vocabulary() {
    return vocabulary_ ? *vocabulary_ : vocabulary_.emplace(question_.formulas);
  }

  void add_consequences() {
    for (; consequences_ < slice_.consequences().size(); ++consequences_)
      solver_.add(abstraction_.image(slice_.consequences()[consequences_]));
    for (; is_linked_ && links_ < abstraction_.links().size(); ++links_)
      solver_.add(abstraction_.links()[links_]);
  }

  /// Returns whether the goal is refuted.
  bool attempt(Work share) {
    if (abstraction_.monomials().empty() && !question_.even_if_linear &&
        !slice_.denies_nonlinear_exists())
      return false;
    has_started_ = true;
    was_cut_short_ = !effort_.within(share, [&] { refine(); });
    verdict_.ran_out = verdict_.ran_out || was_cut_short_;
    return verdict_.core.has_value();
  }

  /// The linear solver can lose its way in just the equations that the engine is made for. So those
  /// that must hold go to the engine first. Returns whether that gave a true model.
  bool solve_outright() {
    const Path path = common_path(slice_, leaves_);
    std::vector<Polynomial> equations;
    for (const auto& [polynomial, signs] : path.facts) {
      if (signs == kZero) equations.push_back(polynomial);
    }
    const auto has_square = [](const Monomial& monomial) { return monomial[0] == monomial[1]; };
    if (std::ranges::none_of(path.monomials, has_square) || equations.size() > kMostOutright)
      return false;
    const Work share = effort_.left() / 16;
    for (const Lemma& lemma :
         rules::solve_quadrics(equations, leaves_, memory_.oracle, effort_, share)) {
      if (!given_.emplace(lemma.premises, lemma.cases).second) continue;
      ++counts_["quadrics"];
      add(lemma);
      if (lemma.cases.empty()) return false;
    }
    std::optional<z3::model> found;
    effort_.within(
        share, [&] { found = solve_for_true_model(slice_, path, abstraction_, solver_, effort_); });
    return found && accept(*found);
  }

  void refine() {
    if (!std::exchange(has_refined_, true) && solve_outright()) return;
    std::size_t next_search = kFirstSearch;
    std::size_t last_tier_rounds = 0;
    for (std::size_t round = 1;; ++round) {
      const z3::check_result result = solver_.check();
      if (result == z3::unsat) return conclude_unsat();
      if (result == z3::unknown) {
        verdict_.ran_out = true;
        return;
      }
      Model model(solver_.model(), abstraction_);
      const Situation situation(path_of(slice_, model), model, memory_, effort_);
      if (examples_.instantiate(situation) > 0) {
        add_consequences();
        continue;
      }
      if (is_true_model(situation.path, model)) return note_witness(model);
      std::vector<Lemma> lemmas;
      const unsigned tier = gather_lemmas(situation, round, lemmas);
      last_tier_rounds += tier == rules::strategy().back().tier ? 1U : 0U;
      if ((tier >= kRemaindersTier || round == kRemaindersRound) &&
          (rules::introduce_roots(situation, slice_) ||
           rules::introduce_remainders(situation, slice_)))
        add_consequences();
      const bool stalled = lemmas.empty() || last_tier_rounds > kLastTierRounds;
      for (const Lemma& lemma : lemmas) add(lemma);
      if (round != next_search && !stalled) continue;
      next_search *= kSearchSpacing;
      if (seek_true_model(stalled) || stalled) return;
    }
  }

  /// Returns the first tier that had something to offer.
  unsigned gather_lemmas(const Situation& situation, std::size_t round,
                         std::vector<Lemma>& lemmas) {
    const unsigned last = rules::strategy().back().tier;
    unsigned first = last;
    for (const rules::Rule& rule : rules::strategy()) {
      const bool has_turn = first > 0 && rule.tier > 1 && rule.tier < last &&
                            round % (kRoundsPerTier * (rule.tier - 1)) == 0;
      if (rule.tier > first && !has_turn) continue;
      LemmaBatch batch(given_, rule.room);
      try {
        rule.apply(situation, batch);
      } catch (const LimitExceeded&) {
        // Another rule may need less.
      }
      if (batch.lemmas().empty()) continue;
      first = std::min(first, rule.tier);
      counts_[rule.name] += batch.lemmas().size();
      lemmas.insert(lemmas.end(), batch.lemmas().begin(), batch.lemmas().end());
    }
    return first;
  }

  void add(const Lemma& lemma) {
    if (!is_proved(lemma)) throw std::logic_error("a lemma failed its check");
    solver_.add(abstraction_.image(lemma));
    if (!std::holds_alternative<ByNumberTheory>(lemma.proof) ||
        verdict_.advice.size() == kMostAdvice)
      return;
    const z3::expr advice = leaves_.write(lemma, leaves_.products());
    if (vocabulary().covers(advice)) verdict_.advice.push_back(advice);
  }

  bool seek_true_model(bool is_last_chance) {
    const z3::check_result result = solver_.check();
    if (result == z3::unsat) conclude_unsat();
    if (result != z3::sat || is_linked_) return result == z3::unsat;
    std::optional<z3::model> found;
    Model start(solver_.model(), abstraction_);
    effort_.within(effort_.left() / (is_last_chance ? 2 : 10),
                   [&] { found = find_true_model(slice_, start, solver_, effort_); });
    return found && accept(*found);
  }

  /// A true model may still call for the example of an "exists".
  bool accept(const z3::model& found) {
    Model model(found, abstraction_);
    const Situation situation(path_of(slice_, model), model, memory_, effort_);
    if (examples_.instantiate(situation) > 0) {
      add_consequences();
      return false;
    }
    note_witness(model);
    return true;
  }

  void note_witness(Model& model) {
    verdict_.witness = witness_of(path_of(slice_, model), model, vocabulary());
  }

  void conclude_unsat() {
    std::set<std::size_t> blamed;
    for (const std::size_t position : solver_.core()) blamed.insert(question_.tracked[position]);
    for (const std::size_t macro : slice_.macros_used()) {
      if (is_tracked(macro)) blamed.insert(macro);
    }
    verdict_.core.emplace(blamed.begin(), blamed.end());
    verdict_.witness.reset();
    verdict_.advice.clear();
  }

  const Question& question_;
  Effort& effort_;
  Verdict& verdict_;
  Slice slice_;
  Leaves leaves_;
  Abstraction abstraction_;
  LinearSolver solver_;
  Examples examples_;
  Memory memory_;
  LemmaBatch::Given given_;
  std::optional<Vocabulary> vocabulary_;
  std::map<std::string_view, std::size_t> counts_;
  std::size_t consequences_ = 0, links_ = 0;  // that the solver has
  bool is_linked_ = false;
  bool has_started_ = false, has_refined_ = false;
  bool was_cut_short_ = false;
};

}  // namespace

Verdict reason(const Question& question, z3::context& context, Effort& effort) {
  Verdict verdict;
  std::optional<Refinement> refinement;
  std::string trouble;
  try {
    refinement.emplace(question, context, effort, verdict).run();
  } catch (const Interrupted&) {
    verdict.ran_out = true;
  } catch (const std::exception& error) {
    trouble = std::string("; ") + error.what();
  }
  verdict.account = (refinement ? refinement->account() : "the goal was not read") + trouble;
  return verdict;
}

}  // namespace quadloop::plugin
