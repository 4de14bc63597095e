// Which entries of a long script to read. F* and Verus send a megabyte of axioms before their first
// check, of which a goal needs a few.
#pragma once

#include <optional>
#include <unordered_map>

#include "plugin/script/record.hpp"

namespace quadloop::dropin {

class Selection {
 public:
  /// Takes note of the symbols in each entry of a long script that it has not seen yet.
  void learn(const Record& record);

  /// In their order. With each symbol come all entries that declare it, rejected ones too, so a
  /// reader sees every meaning that it has. The record must have been learnt. Nothing if it is
  /// short enough to be read whole.
  std::optional<std::vector<const Record::Entry*>> entries_for(
      const Record& record, const std::vector<std::string_view>& assumptions) const;

  using Symbol = std::size_t;
  using Symbols = std::vector<Symbol>;
  struct Summary {
    Symbols declared, used;
    /// Of an axiom with patterns, the symbols in each.
    std::vector<Symbols> patterns;
    bool is_axiom = false;
  };

 private:
  Summary summary_of(const Record::Entry& entry);
  Symbol symbol_for(std::string_view name);

  std::unordered_map<std::string, Symbol> symbols_;
  std::unordered_map<std::size_t, Summary> summaries_;  // by serial
};

}  // namespace quadloop::dropin
