// Z3's parser does not list what a script declares, and lets `set-option` change the whole process.
// So the script is first split into commands: declarations are noted, and commands that cannot
// change the assertions are blanked out, which keeps Z3's error positions right.
#include <algorithm>
#include <array>
#include <charconv>

#include "algebra/meter.hpp"
#include "quadloop/z3/smtlib.hpp"
#include "smt2/deep_terms.hpp"
#include "smt2/long_numerals.hpp"
#include "smt2/macros.hpp"
#include "smt2/problem_of.hpp"
#include "smt2/syntax.hpp"
#include "text/expansion.hpp"
#include "text/unicode.hpp"

namespace quadloop {
namespace {

using namespace smt2;

bool shapes_assertions(std::string_view command) {
  return is_one_of(command,
                   {"assert", "push", "pop", "declare-const", "declare-fun", "declare-sort",
                    "declare-datatype", "declare-datatypes", "define-const", "define-fun",
                    "define-fun-rec", "define-funs-rec", "define-sort"});
}

bool is_harmless(std::string_view command) {
  return is_one_of(command,
                   {"set-logic", "set-info", "set-option", "check-sat", "check-sat-using", "echo",
                    "eval", "apply", "simplify", "exit", "reset", "reset-assertions"}) ||
         command.starts_with("get-");
}

bool has_only_reals(std::string_view set_logic) {
  return is_one_of(
      unquoted(elements(set_logic, 2).back()),
      {"QF_NRA", "NRA", "QF_UFNRA", "UFNRA", "QF_LRA", "LRA", "QF_UFLRA", "UFLRA", "QF_RDL"});
}

/// Text that was pasted from a page has spaces and minus signs that Z3 does not know.
std::string with_plain_tokens(std::string_view script) {
  std::string plain(script);
  if (std::ranges::all_of(script, [](unsigned char byte) { return byte < 0x80; })) return plain;
  for (std::string_view rest = skip_blanks(script); !rest.empty();) {
    const std::string_view token = first_token(rest);
    Meter::spend(Meter::kLeastWork);
    if (token[0] != '|' && token[0] != '"')
      std::ranges::copy(with_plain_spaces(token), plain.begin() + (token.data() - script.data()));
    rest = skip_blanks(rest.substr(token.size()));
  }
  return plain;
}

class Script {
 public:
  explicit Script(std::string_view text) : text_(text), kept_(text) {
    // Z3 would take it for the end of the script, even in a comment.
    if (const std::size_t nul = text.find('\0'); nul != std::string_view::npos)
      fail(text.substr(nul), "unexpected NUL byte");
    std::string_view tail = text;
    for (std::string_view rest = skip_blanks(tail); !rest.empty(); rest = skip_blanks(tail)) {
      if (!rest.starts_with('('))
        fail(rest, "expected '(' to begin a command, found " + excerpt(first_token(rest)));
      Splitter splitter;
      const auto length = splitter.scan(rest);
      if (splitter.deepest() > limits::kSmtNesting)
        fail(rest,
             "the nesting passes the limit of " + std::to_string(limits::kSmtNesting) + " levels");
      if (!length) fail(rest, "this command is never closed");
      const std::string_view command = rest.substr(0, *length);
      if (!read(command)) break;
      tail = rest.substr(*length);
    }
    // Its comments go too, since one that is never closed would swallow the probes.
    blank(tail);
    if (const auto command = first_oversized_command(kept_)) {
      throw InputError::at(text_, static_cast<std::size_t>(command->data() - kept_.data()),
                           "expanding the defined functions passes the limit on terms");
    }
    if (const auto numerals = long_numerals(kept_, limits::kNumberBits * 3 / 10);
        !numerals.empty()) {
      throw InputError::at(text_, static_cast<std::size_t>(numerals[0].data() - kept_.data()),
                           "the number passes the limit on digits");
    }
    add_sort_probes();
  }

  Problem problem(const Deadline& deadline) const {
    z3::context context;
    std::vector<z3::expr> formulas;
    for (const z3::expr& formula : parse(context)) formulas.push_back(formula);
    const std::vector<z3::expr> constants = numeric_constants(context, formulas);
    try {
      Problem result = problem_of(formulas, constants, deadline);
      if (unsupported_) result.unsupported = unsupported_;
      return result;
    } catch (const LimitExceeded& limit) {
      fail(last_assertion_, limit.what());
    }
  }

 private:
  struct Constant {
    std::string_view name, sort;
    bool needs_probe() const { return sort != "Int" && sort != "Real"; }
  };
  struct Scope {
    std::size_t constants, assertions;
  };

  std::size_t offset_of(std::string_view part) const {
    return static_cast<std::size_t>(part.data() - text_.data());
  }
  [[noreturn]] void fail(std::string_view part, const std::string& cause) const {
    throw InputError::at(text_, offset_of(part), cause);
  }

  void blank(std::string_view part) {
    for (char& c : std::span(kept_).subspan(offset_of(part), part.size())) c = c == '\n' ? c : ' ';
  }

  /// Returns false at the end of the script.
  bool read(std::string_view command) {
    const std::string_view name = command_name(command);
    if (name == "exit") return false;
    if (name == "assert") {
      last_assertion_ = command;
      assertions_.push_back(command);
    } else if (name == "push" || name == "pop") {
      change_scope(name, command);
    } else if (shapes_assertions(name)) {
      track(name, elements(command, 4));
    } else if (name == "reset") {
      blank(text_.substr(0, offset_of(command) + command.size()));
      constants_.clear();
      real_logic_ = {};
      scopes_.clear();
    } else if (is_harmless(name)) {
      if (name == "reset-assertions") drop_assertions(0);
      if (name == "set-logic" && has_only_reals(command)) real_logic_ = command;
      if (name == "set-option") set_option(elements(command, 3));
      blank(command);
    } else if (is_one_of(name, {"check-sat-assuming", "assert-soft", "minimize", "maximize"})) {
      unsupported_ = "the command " + excerpt(command) + " is out of scope";
      blank(command);
    } else {
      fail(name, "unknown command " + excerpt(name));
    }
    return true;
  }

  void set_option(const std::vector<std::string_view>& parts) {
    if (parts.size() < 3 || !is_one_of(parts[1], {":global-declarations", ":global-decls"})) return;
    const bool global = unquoted(parts[2]) == "true";
    if (global != global_declarations_ && !(constants_.empty() && scopes_.empty()))
      fail(parts[1], "this option must come before all declarations and scopes");
    global_declarations_ = global;
  }

  void track(std::string_view name, const std::vector<std::string_view>& parts) {
    const bool nullary =
        parts.size() == 4 && parts[2].starts_with('(') && elements(parts[2]).empty();
    if ((name == "declare-const" && parts.size() == 3) || (name == "declare-fun" && nullary))
      constants_.push_back({parts[1], parts.back()});
  }

  void drop_assertions(std::size_t first) {
    for (; assertions_.size() > first; assertions_.pop_back()) blank(assertions_.back());
    for (auto scope = scopes_.rbegin(); scope != scopes_.rend() && scope->assertions > first;
         ++scope)
      scope->assertions = first;
  }

  void change_scope(std::string_view name, std::string_view command) {
    const auto parts = elements(command, 2);
    std::size_t levels = 1;
    if (parts.size() > 1)
      std::from_chars(parts[1].data(), parts[1].data() + parts[1].size(), levels);
    if (name == "push") {
      if (levels > limits::kSmtNesting - scopes_.size())
        fail(parts[0],
             "the scopes pass the limit of " + std::to_string(limits::kSmtNesting) + " levels");
      scopes_.insert(scopes_.end(), levels, {constants_.size(), assertions_.size()});
    } else if (levels > scopes_.size()) {
      return;  // Z3 reports it
    } else if (levels > 0) {
      const Scope scope = scopes_[scopes_.size() - levels];
      scopes_.resize(scopes_.size() - levels);
      global_declarations_ ? drop_assertions(scope.assertions) : constants_.resize(scope.constants);
    }
    // Z3's parser has no global declarations, so it sees no scopes then.
    if (global_declarations_) blank(command);
  }

  /// Z3 resolves any other spelling of a sort, in an assertion that is added for the purpose.
  void add_sort_probes() {
    for (const Constant& constant : constants_) {
      if (constant.needs_probe())
        kept_ += "\n(assert (forall ((v " + std::string(constant.sort) + ")) true))";
    }
  }

  /// Takes the probes off the formulas.
  std::vector<z3::expr> numeric_constants(z3::context& context,
                                          std::vector<z3::expr>& formulas) const {
    const std::size_t assertions = formulas.size() - static_cast<std::size_t>(std::ranges::count_if(
                                                         constants_, &Constant::needs_probe));
    std::size_t probe = assertions;
    std::vector<z3::expr> numeric;
    for (const Constant& constant : constants_) {
      const z3::sort sort =
          constant.needs_probe()
              ? z3::sort(context, Z3_get_quantifier_bound_sort(context, formulas[probe++], 0))
          : constant.sort == "Int" ? context.int_sort()
                                   : context.real_sort();
      if (!sort.is_arith()) continue;
      numeric.push_back(context.constant(std::string(unquoted(constant.name)).c_str(), sort));
      if (sort.is_int() != numeric[0].is_int()) {
        fail(constant.name, excerpt(constant.name) + " is " + sort.to_string() + " but " +
                                excerpt(numeric[0].decl().name().str()) +
                                " is not; a loop's variables must be all Int or all Real");
      }
    }
    while (formulas.size() > assertions) formulas.pop_back();
    return numeric;
  }

  z3::expr_vector parse(z3::context& context) const {
    try {
      return parse_quickly(kept_, context);
    } catch (const z3::exception& error) {
      if (real_logic_.empty()) throw positioned(error.msg());
    }
    // Under such a logic a numeral is a Real, as in (define-fun one () Real 1). It is the second
    // choice because it also forbids much that is plain to read.
    std::string text = kept_;
    std::ranges::copy(real_logic_, text.begin() + static_cast<long>(offset_of(real_logic_)));
    try {
      return parse_quickly(text, context);
    } catch (const z3::exception& error) {
      throw positioned(error.msg());
    }
  }

  /// Only text of the user's own shape gives the position of an error.
  static z3::expr_vector parse_quickly(const std::string& text, z3::context& context) {
    const auto parsed = [&](const std::string& script) {
      Z3_set_error(context, Z3_OK);
      return context.parse_string(script.c_str());
    };
    const auto split = with_split_numerals(text);
    const auto salted = with_salted_terms(split ? *split : text);
    try {
      if (salted || split) return parsed(salted ? *salted : *split);
    } catch (const z3::exception&) {
      if (split) parsed(with_cut_numerals(text));
    }
    return parsed(text);
  }

  /// From Z3's (error "line 1 column 5: cause").
  static InputError positioned(std::string_view message) {
    std::array<std::size_t, 2> position{};
    std::size_t cause = 0;
    for (std::size_t& number : position) {
      const std::size_t digits =
          std::min(message.find_first_of("0123456789", cause), message.size());
      cause = static_cast<std::size_t>(
          std::from_chars(message.data() + digits, message.data() + message.size(), number).ptr -
          message.data());
    }
    if (!message.substr(cause).starts_with(": ")) return InputError(std::string(message));
    message.remove_prefix(cause + 2);
    return InputError(
        std::string(message.substr(0, std::min(message.find("\")\n"), std::size_t{300}))),
        position[0], position[1] + 1);
  }

  std::string_view text_;
  std::string kept_;
  std::vector<Constant> constants_;
  std::vector<Scope> scopes_;
  bool global_declarations_ = false;
  std::vector<std::string_view> assertions_;
  std::string_view last_assertion_ = text_;
  std::string_view real_logic_;
  std::optional<std::string> unsupported_;
};

}  // namespace

bool is_smtlib(std::string_view script) {
  const std::string text = with_plain_tokens(script);
  const std::size_t first = text.find_first_not_of(" \t\r\n");
  if (first != std::string_view::npos && text[first] == ';') return true;
  const auto head = elements(text, 1);
  return !head.empty() && (head[0] == "assert" || head[0].starts_with("set-") ||
                           head[0].starts_with("declare-") || head[0].starts_with("define-") ||
                           ((shapes_assertions(head[0]) || is_harmless(head[0])) &&
                            text.find("(declare-") != std::string_view::npos));
}

Problem parse_smtlib(std::string_view script, const Deadline& deadline) {
  const Meter meter(deadline);
  const std::string plain = with_plain_tokens(script);
  return Script(plain).problem(deadline);
}

}  // namespace quadloop
