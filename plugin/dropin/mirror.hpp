// The declarations and assertions in force, as text. They are parsed only when a check needs them,
// and each only once, so a script with nothing quadratic costs one pass over its bytes.
#pragma once

#include <z3++.h>

#include <memory>
#include <optional>
#include <set>
#include <string>
#include <unordered_map>
#include <unordered_set>
#include <vector>

namespace quadloop::dropin {

class Mirror {
 public:
  struct Assertion {
    std::string text;  // of the term
    std::string name;
    std::size_t declarations = 0;  // that come before it
    bool nonlinear = false;
    bool parsed = false;
    std::optional<z3::expr> formula = std::nullopt;  // absent if it did not parse
  };

  /// The logic decides the sort of a numeral.
  void set_logic(std::string_view command) {
    if (logic_.empty()) logic_ = command;
  }
  void declare(std::string_view command);
  /// Notes the names that `:named` gives in the text. A later term that uses one is not parsed.
  void declare_named_terms(std::string_view text);
  void add_assertion(std::string_view term);
  void push(std::size_t levels);
  void pop(std::size_t levels, bool keep_declarations);
  void drop_assertions();

  bool may_be_nonlinear(std::string_view text) const;
  bool has_nonlinear() const { return nonlinear_ > 0; }
  /// The declarations in force that may give the name a meaning.
  std::size_t meanings_of(const std::string& name) const;
  /// A declared name is one that Z3's printer also uses for its `let`s.
  bool clashes_with_printer() const { return clashes_with_printer_; }

  z3::context& context();

  /// The newest assertions, parsed: all of them unless that would make a long script quadratic.
  /// Those that define functions are always among them.
  std::vector<Assertion*> affordable_assertions();
  std::size_t assertion_count() const { return assertions_.size(); }
  /// Nothing if any does not parse.
  std::optional<std::vector<z3::expr>> parse(const std::vector<std::string_view>& terms);

  /// Notes that a lemma is asserted in the current scope. Returns false if it already is.
  bool note_lemma(const z3::expr& lemma);
  bool has_lemmas() const { return !lemmas_.empty(); }

  /// All that is in force, as a script.
  std::string script() const;

 private:
  struct Declaration {
    std::string text;
    std::set<std::string> names;
    bool nonlinear = false;
    bool opaque = false;  // only its names are of use to the reasoner
  };
  /// A term, with the number of declarations that come before it.
  using Placed = std::pair<std::string_view, std::size_t>;
  struct Scope {
    std::size_t declarations, assertions, lemmas, levels;
  };

  void add(Declaration declaration);
  std::set<std::size_t> declarations_for(const std::vector<Placed>& terms) const;
  std::optional<std::vector<z3::expr>> parse_in_place(const std::vector<Placed>& terms);
  void parse_assertions(const std::vector<Assertion*>& assertions);
  void truncate(const Scope& scope, bool keep_declarations);

  std::unique_ptr<z3::context> context_;
  std::string logic_;
  std::vector<Declaration> declarations_;
  std::unordered_map<std::string, std::vector<std::size_t>> by_name_;
  std::size_t nonlinear_declarations_ = 0;
  std::vector<Assertion> assertions_;
  std::vector<std::size_t> definitions_;  // among the assertions
  std::size_t nonlinear_ = 0;
  std::vector<z3::expr> lemmas_;
  std::unordered_set<Z3_ast> lemma_set_;
  std::vector<Scope> scopes_;
  std::size_t credit_ = 0;  // in bytes that may be looked at again
  bool clashes_with_printer_ = false;
};

}  // namespace quadloop::dropin
