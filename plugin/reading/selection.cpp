// We start from the assertions with products and from the newest ones, and follow their symbols. An
// axiom with patterns is of use only once all symbols of one pattern have been met. Any other
// assertion comes with its rarest symbols, as in Hoder and Voronkov's SInE. To leave an assertion
// out is always safe. Each entry is scanned once, however many checks follow.
#include "plugin/reading/selection.hpp"

#include <algorithm>
#include <deque>
#include <utility>

#include "smt2/skimming.hpp"
#include "smt2/syntax.hpp"

namespace quadloop::dropin {
namespace {

/// In bytes. A shorter script is read whole, and of a longer one about twice as much at most.
constexpr std::size_t kShortScript = 150'000;
/// So much of the newest assertions is taken to be the goal.
constexpr std::size_t kNewestBytes = 10'000;
/// A symbol is among the rarest of an assertion if it is at most so many times as common as that.
constexpr std::size_t kRarity = 3;
/// One that so few assertions use is rare in any.
constexpr std::size_t kFewUses = 16;

bool is_long(const Record& record) {
  std::size_t bytes = 0;
  return std::ranges::any_of(record.entries(), [&](const Record::Entry& entry) {
    return (bytes += entry.text.size()) > kShortScript;
  });
}

void make_unique(Selection::Symbols& symbols) {
  std::ranges::sort(symbols);
  symbols.erase(std::unique(symbols.begin(), symbols.end()), symbols.end());
}

/// One selection, over the entries by their positions.
class Closure {
 public:
  using Symbols = Selection::Symbols;

  Closure(const Record& record, std::vector<const Selection::Summary*> summaries,
          std::size_t symbols)
      : entries_(record.entries()),
        summaries_(std::move(summaries)),
        symbols_(symbols),
        is_taken_(entries_.size()) {
    for (std::size_t i = 0; i < entries_.size(); ++i) {
      for (const auto symbol : summaries_[i]->declared) symbols_[symbol].declarers.push_back(i);
      for (const auto symbol : summaries_[i]->used)
        symbols_[symbol].uses += is_assertion(i) ? 1U : 0U;
    }
    for (std::size_t i = 0; i < entries_.size(); ++i) {
      if (is_assertion(i)) await(i);
    }
  }

  void meet(Selection::Symbol symbol) {
    if (!std::exchange(symbols_[symbol].is_met, true)) met_.push_back(symbol);
  }

  std::vector<const Record::Entry*> run() && {
    for (std::size_t i = entries_.size(); i-- > 0;) {
      const bool has_product = entries_[i].has_product && !summaries_[i]->is_axiom;
      if (entries_[i].kind == Record::Kind::kLogic || (is_assertion(i) && has_product)) take(i);
    }
    for (std::size_t i = entries_.size(), bytes = 0; i-- > 0 && bytes < kNewestBytes;) {
      bytes += entries_[i].text.size();
      if (is_assertion(i) && summaries_[i]->patterns.empty()) take(i);
    }
    for (const std::size_t i : unconditional_) take(i);
    for (; !met_.empty(); met_.pop_front()) {
      const Known& known = symbols_[met_.front()];
      for (const std::size_t declarer : known.declarers) take(declarer);
      for (const std::size_t waiter : known.waiters) {
        if (--waiters_[waiter].missing == 0) take(waiters_[waiter].entry);
      }
    }
    std::vector<const Record::Entry*> taken;
    for (std::size_t i = 0; i < entries_.size(); ++i) {
      if (is_taken_[i]) taken.push_back(&entries_[i]);
    }
    return taken;
  }

 private:
  struct Known {
    std::vector<std::size_t> declarers, waiters;
    std::size_t uses = 0;
    bool is_met = false;
  };
  /// An assertion that comes once so many more symbols are met.
  struct Waiter {
    std::size_t entry, missing;
  };

  bool is_assertion(std::size_t i) const { return entries_[i].kind == Record::Kind::kAssertion; }

  /// Operators and bound variables are no one's to wait for.
  Symbols declared_among(Symbols symbols) const {
    std::erase_if(symbols, [&](auto symbol) { return symbols_[symbol].declarers.empty(); });
    return symbols;
  }

  void await(std::size_t i) {
    const auto wait_for = [&](const Symbols& all) {
      for (const auto symbol : all) symbols_[symbol].waiters.push_back(waiters_.size());
      waiters_.push_back({i, all.size()});
      if (all.empty()) unconditional_.push_back(i);
    };
    for (const Symbols& pattern : summaries_[i]->patterns) wait_for(declared_among(pattern));
    if (!summaries_[i]->patterns.empty()) return;
    Symbols used = declared_among(summaries_[i]->used);
    std::erase_if(used, [&](auto symbol) {
      return std::ranges::binary_search(summaries_[i]->declared, symbol);
    });
    std::size_t rarest = SIZE_MAX;
    for (const auto symbol : used) rarest = std::min(rarest, symbols_[symbol].uses);
    for (const auto symbol : used) {
      if (symbols_[symbol].uses <= std::max(kFewUses, kRarity * rarest)) wait_for({symbol});
    }
  }

  /// Only a declaration is taken past the limit.
  void take(std::size_t i) {
    const bool is_declarer = std::ranges::any_of(
        summaries_[i]->declared, [&](auto symbol) { return symbols_[symbol].is_met; });
    if (is_taken_[i] || (is_assertion(i) && !is_declarer && bytes_ > 2 * kShortScript)) return;
    is_taken_[i] = true;
    bytes_ += entries_[i].text.size();
    for (const auto symbol : summaries_[i]->used) meet(symbol);
  }

  const std::vector<Record::Entry>& entries_;
  std::vector<const Selection::Summary*> summaries_;
  std::vector<Known> symbols_;
  std::vector<Waiter> waiters_;
  std::vector<std::size_t> unconditional_;
  std::vector<bool> is_taken_;
  std::deque<Selection::Symbol> met_;
  std::size_t bytes_ = 0;
};

}  // namespace

Selection::Symbol Selection::symbol_for(std::string_view name) {
  return symbols_.try_emplace(std::string(name), symbols_.size()).first->second;
}

Selection::Summary Selection::summary_of(const Record::Entry& entry) {
  Summary summary;
  if (entry.kind == Record::Kind::kGone) return summary;
  for (const std::string_view name : smt2::term_names(entry.text))
    summary.declared.push_back(symbol_for(name));
  if (entry.kind == Record::Kind::kDeclaration) {
    for (const std::string_view name : smt2::declared_names(entry.text))
      summary.declared.push_back(symbol_for(name));
  }
  std::size_t quantifiers = 0;
  smt2::for_each_atom(entry.text, [&](std::string_view atom) {
    quantifiers += atom == "forall" || atom == "exists" ? 1U : 0U;
    summary.used.push_back(symbol_for(atom));
    if (atom.starts_with("is-")) summary.used.push_back(symbol_for(atom.substr(3)));
  });
  make_unique(summary.declared);
  make_unique(summary.used);
  const std::vector<std::string_view> patterns = smt2::patterns_of_axiom(entry.text);
  summary.is_axiom = quantifiers > 0 && entry.text.substr(0, 24).find("(not") == std::string::npos;
  for (const std::string_view pattern : patterns) {
    Symbols& symbols = summary.patterns.emplace_back();
    smt2::for_each_atom(pattern,
                        [&](std::string_view atom) { symbols.push_back(symbol_for(atom)); });
    make_unique(symbols);
  }
  return summary;
}

void Selection::learn(const Record& record) {
  if (!is_long(record)) return;
  if (summaries_.size() > 4 * record.entries().size()) *this = {};
  for (const Record::Entry& entry : record.entries()) {
    if (!summaries_.contains(entry.serial)) summaries_.emplace(entry.serial, summary_of(entry));
  }
}

std::optional<std::vector<const Record::Entry*>> Selection::entries_for(
    const Record& record, const std::vector<std::string_view>& assumptions) const {
  if (!is_long(record)) return std::nullopt;
  std::vector<const Summary*> summaries;
  for (const Record::Entry& entry : record.entries())
    summaries.push_back(&summaries_.at(entry.serial));
  Closure closure(record, std::move(summaries), symbols_.size());
  for (const std::string_view assumption : assumptions) {
    smt2::for_each_atom(assumption, [&](std::string_view atom) {
      for (const std::string_view name : {atom, atom.starts_with("is-") ? atom.substr(3) : atom}) {
        if (const auto known = symbols_.find(std::string(name)); known != symbols_.end())
          closure.meet(known->second);
      }
    });
  }
  return std::move(closure).run();
}

}  // namespace quadloop::dropin
