#include "plugin/dropin/mirror.hpp"

#include <algorithm>
#include <span>

#include "plugin/dropin/skimming.hpp"
#include "smt2/literals.hpp"
#include "smt2/macros.hpp"
#include "smt2/syntax.hpp"
#include "smt2/terms.hpp"

namespace quadloop::dropin {
namespace {

/// A check may always look at this many bytes, and each new byte pays for so many more.
constexpr std::size_t kFreeBytes = 4096;
constexpr std::size_t kCreditPerByte = 32;
/// Z3's parser cannot be stopped, so it gets no more than it reads in about the engine's share.
constexpr std::size_t kMostBytes = 8 << 20;

}  // namespace

z3::context& Mirror::context() {
  if (!context_) context_ = std::make_unique<z3::context>();
  return *context_;
}

bool Mirror::may_be_nonlinear(std::string_view text) const {
  bool found = has_product(text);
  if (found || nonlinear_declarations_ == 0) return found;
  smt2::for_each_atom(text, [&](std::string_view atom) {
    const auto known = by_name_.find(std::string(atom));
    found =
        found || (known != by_name_.end() && std::ranges::any_of(known->second, [&](std::size_t i) {
                    return declarations_[i].nonlinear;
                  }));
  });
  return found;
}

void Mirror::declare(std::string_view command) {
  const std::string_view kind = smt2::command_name(command);
  add({std::string(command), declared_names(command),
       kind.starts_with("define-") && may_be_nonlinear(command), kind.ends_with("-rec")});
}

void Mirror::declare_named_terms(std::string_view text) {
  if (auto names = term_names(text); !names.empty()) add({"", std::move(names), false, true});
}

void Mirror::add(Declaration declaration) {
  for (const std::string& name : declaration.names) {
    by_name_[name].push_back(declarations_.size());
    clashes_with_printer_ =
        clashes_with_printer_ || name.starts_with("a!") || name.starts_with("quadloop!");
  }
  nonlinear_declarations_ += declaration.nonlinear ? 1 : 0;
  credit_ += kCreditPerByte * declaration.text.size();
  declarations_.push_back(std::move(declaration));
}

std::size_t Mirror::meanings_of(const std::string& name) const {
  const auto known = by_name_.find(name);
  return known == by_name_.end() ? 0 : known->second.size();
}

void Mirror::add_assertion(std::string_view term) {
  Assertion assertion;
  assertion.declarations = declarations_.size();
  if (const auto head = smt2::elements(term, 1); !head.empty() && head[0] == "!") {
    if (const auto parts = smt2::elements(term); parts.size() == 4 && parts[2] == ":named") {
      term = parts[1];
      assertion.name = parts[3];
      declare("(define-fun " + assertion.name + " () Bool " + std::string(term) + "\n)");
    }
  }
  declare_named_terms(term);
  assertion.text = term;
  assertion.nonlinear = may_be_nonlinear(term);
  nonlinear_ += assertion.nonlinear ? 1 : 0;
  credit_ += kCreditPerByte * term.size();
  assertions_.push_back(std::move(assertion));
}

void Mirror::push(std::size_t levels) {
  if (levels > 0)
    scopes_.push_back({declarations_.size(), assertions_.size(), lemmas_.size(), levels});
}

void Mirror::pop(std::size_t levels, bool keep_declarations) {
  std::size_t available = 0;
  for (auto scope = scopes_.rbegin(); scope != scopes_.rend() && available < levels; ++scope)
    available += scope->levels;
  if (available < levels) return;  // Z3 reports an error and pops nothing
  while (levels > 0) {
    const std::size_t taken = std::min(levels, scopes_.back().levels);
    truncate(scopes_.back(), keep_declarations);
    levels -= taken;
    if ((scopes_.back().levels -= taken) == 0) scopes_.pop_back();
  }
}

void Mirror::drop_assertions() {
  truncate({0, 0, 0, 0}, true);
  for (Scope& scope : scopes_) scope.assertions = scope.lemmas = 0;
}

void Mirror::truncate(const Scope& scope, bool keep_declarations) {
  for (; !keep_declarations && declarations_.size() > scope.declarations;
       declarations_.pop_back()) {
    nonlinear_declarations_ -= declarations_.back().nonlinear ? 1U : 0U;
    for (const std::string& name : declarations_.back().names) {
      const auto entry = by_name_.find(name);
      entry->second.pop_back();
      if (entry->second.empty()) by_name_.erase(entry);
    }
  }
  for (; assertions_.size() > scope.assertions; assertions_.pop_back())
    nonlinear_ -= assertions_.back().nonlinear ? 1U : 0U;
  std::erase_if(definitions_, [&](std::size_t i) { return i >= assertions_.size(); });
  for (; lemmas_.size() > scope.lemmas; lemmas_.pop_back()) lemma_set_.erase(lemmas_.back());
}

bool Mirror::note_lemma(const z3::expr& lemma) {
  if (!lemma_set_.insert(lemma).second) return false;
  lemmas_.push_back(lemma);
  return true;
}

std::set<std::size_t> Mirror::declarations_for(const std::vector<Placed>& terms) const {
  std::set<std::size_t> needed;
  for (std::vector<Placed> unread = terms; !unread.empty();) {
    const Placed text = unread.back();
    unread.pop_back();
    smt2::for_each_atom(text.first, [&](std::string_view atom) {
      const auto known = by_name_.find(std::string(atom));
      if (known == by_name_.end()) return;
      for (const std::size_t i : known->second) {
        if (i < text.second && needed.insert(i).second)
          unread.emplace_back(declarations_[i].text, i);
      }
    });
  }
  return needed;
}

std::optional<std::vector<z3::expr>> Mirror::parse(const std::vector<std::string_view>& terms) {
  std::vector<Placed> placed;
  placed.reserve(terms.size());
  for (const std::string_view term : terms) placed.emplace_back(term, declarations_.size());
  return parse_in_place(placed);
}

/// The order of the script is kept, since a later declaration may overload a name or a built-in.
std::optional<std::vector<z3::expr>> Mirror::parse_in_place(const std::vector<Placed>& terms) {
  if (terms.empty()) return std::vector<z3::expr>();
  const std::set<std::size_t> needed = declarations_for(terms);
  std::size_t bytes = 0;
  for (const std::size_t i : needed) {
    const Declaration& declaration = declarations_[i];
    if (declaration.opaque) return std::nullopt;
    // The child may choose another overload, and no trace of the choice is left in the term.
    if (smt2::command_name(declaration.text) == "define-fun" &&
        meanings_of(*declaration.names.begin()) > 1)
      return std::nullopt;
    bytes += declaration.text.size();
  }
  // A long chain of definitions is read again for each use, which must be paid for as well.
  if (bytes > kFreeBytes + credit_) return std::nullopt;
  credit_ -= bytes - std::min(bytes, kFreeBytes);
  std::string text = logic_;
  auto next = needed.begin();
  for (const auto& [term, position] : terms) {
    for (; next != needed.end() && *next < position; ++next) text += declarations_[*next].text;
    text += "(assert " + std::string(term) + "\n)";
  }
  if (text.size() > kMostBytes || text.find('\0') != std::string::npos ||
      smt2::first_oversized_command(text))
    return std::nullopt;
  try {
    // Some versions keep the error code of an earlier call.
    Z3_set_error(context(), Z3_OK);
    std::vector<z3::expr> formulas = smt2::to_vector(context().parse_string(text.c_str()));
    if (formulas.size() == terms.size()) return formulas;
  } catch (const z3::exception&) {
    // The child reports what is wrong with it, or understands more than our Z3 does.
  }
  return std::nullopt;
}

void Mirror::parse_assertions(const std::vector<Assertion*>& assertions) {
  constexpr std::size_t kRetries = 64;
  std::vector<std::span<Assertion* const>> batches{assertions};
  for (std::size_t failures = 0; !batches.empty() && failures < kRetries;) {
    const auto batch = batches.back();
    batches.pop_back();
    std::vector<Placed> terms;
    for (Assertion* assertion : batch) terms.emplace_back(assertion->text, assertion->declarations);
    if (const auto formulas = parse_in_place(terms)) {
      for (std::size_t i = 0; i < batch.size(); ++i) batch[i]->formula.emplace((*formulas)[i]);
    } else if (batch.size() > 1) {
      batches.insert(batches.end(),
                     {batch.first(batch.size() / 2), batch.subspan(batch.size() / 2)});
      ++failures;
    }
  }
  const auto defines = [](const smt2::Literal& literal) {
    return literal.positive && smt2::Definition::of(literal.atom);
  };
  for (Assertion* assertion : assertions) {
    assertion->parsed = true;
    if (assertion->formula &&
        std::ranges::any_of(smt2::conjuncts(std::vector{*assertion->formula}), defines)) {
      definitions_.push_back(static_cast<std::size_t>(assertion - assertions_.data()));
    }
  }
}

std::vector<Mirror::Assertion*> Mirror::affordable_assertions() {
  std::size_t first = assertions_.size();
  std::size_t bytes = 0;
  while (first > 0 &&
         bytes + assertions_[first - 1].text.size() <= std::min(kFreeBytes + credit_, kMostBytes))
    bytes += assertions_[--first].text.size();
  std::vector<Assertion*> chosen;
  for (const std::size_t i : definitions_) {
    if (i < first) chosen.push_back(&assertions_[i]);
  }
  std::vector<Assertion*> unparsed;
  for (Assertion& assertion : std::span(assertions_).subspan(first)) {
    chosen.push_back(&assertion);
    if (!assertion.parsed) unparsed.push_back(&assertion);
  }
  parse_assertions(unparsed);
  credit_ -= std::min(credit_, bytes - std::min(bytes, kFreeBytes));
  return chosen;
}

std::string Mirror::script() const {
  std::string text;
  std::size_t next = 0;
  const auto declare_up_to = [&](std::size_t end) {
    for (; next < end; ++next) text += declarations_[next].text + "\n";
  };
  for (const Assertion& assertion : assertions_) {
    declare_up_to(assertion.declarations);
    text += "(assert " + assertion.text + "\n)";
  }
  declare_up_to(declarations_.size());
  return text;
}

}  // namespace quadloop::dropin
