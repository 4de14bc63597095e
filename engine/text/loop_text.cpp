// Loops as `write_text` prints them. Statements end at a line's end or a semicolon. Several
// assignments run one after another, and without a `while` all but the first are the body.
// Indentation counts as in Python, unless no line of the body has any.
#include <algorithm>
#include <map>

#include "algebra/meter.hpp"
#include "quadloop/limits.hpp"
#include "quadloop/read.hpp"
#include "text/infix.hpp"
#include "text/infix_lexer.hpp"
#include "text/loop_readers.hpp"
#include "text/unicode.hpp"

namespace quadloop {
namespace {

using Piece = std::string_view;  // of the whole text, so that its address gives its position

/// The pieces of one loop.
struct Draft {
  Piece first;
  std::vector<Piece> start = {}, body = {}, strengthened = {};
  std::optional<Piece> guard = {}, decreases = {};
  Piece while_line = {};
  /// The body's first statement has a line of its own, which is level with the `while`.
  bool is_flat = false;
};

/// Without their comments, in which a semicolon or a quotation mark is only text.
std::vector<Piece> lines_of(std::string_view text) {
  std::vector<Piece> lines;
  for (std::size_t begin = 0, at = 0; begin <= text.size();) {
    at = std::min(text.find_first_of("\n|\"#/", at), text.size());
    const Piece rest = text.substr(at);
    if (rest.starts_with('|') || rest.starts_with('"')) {
      at = std::min(text.find(rest[0], at + 1), text.size() - 1) + 1;
    } else if (rest.starts_with('/') && !rest.starts_with("//")) {
      ++at;
    } else {
      // The reader of terms judges whether // is a comment, and sees it up to any semicolon.
      const std::size_t line_end = std::min(text.find('\n', at), text.size());
      const std::size_t end =
          rest.starts_with('/') ? std::min(text.find_first_of("\n;:,|\"", at), line_end) : at;
      lines.push_back(text.substr(begin, end - begin));
      begin = at = line_end + 1;
    }
  }
  return lines;
}

Piece indentation_of(Piece line) {
  return line.substr(0, static_cast<std::size_t>(trimmed(line).data() - line.data()));
}

/// Removes the word, if the statement begins with it and does not assign to it.
bool take(Piece& statement, std::string_view word) {
  if (!statement.starts_with(word) || statement.substr(word.size()).starts_with('=')) return false;
  statement = trimmed(statement.substr(word.size()));
  return true;
}

bool take_title(Piece& statement) {
  for (const std::string title : {"loop", "loop (not inductive)", "loop (strengthened)"}) {
    if (take(statement, statement == title ? title : title + ":")) return true;
  }
  return false;
}

class Reader {
 public:
  Reader(std::string_view text, const Problem& problem) : text_(text), problem_(problem) {}

  std::vector<Loop> run() {
    for (const Piece line : lines_of(text_)) {
      for (const Piece statement :
           is_blank_infix(line) ? std::vector<Piece>() : split_outside_names(line, ';'))
        sort_in(statement, line);
    }
    if (drafts_.empty()) fail(text_, "expected a loop, as text or as JSON");
    std::vector<Loop> loops;
    loops.reserve(drafts_.size());
    for (Draft& draft : drafts_) loops.push_back(loop_of(draft));
    return loops;
  }

 private:
  [[noreturn]] void fail(Piece place, const std::string& cause) const {
    throw InputError::at(text_, static_cast<std::size_t>(place.data() - text_.data()), cause);
  }

  template <class Parse>
  auto infix(Piece piece, Parse parse) const {
    try {
      return parse(piece, names_);
    } catch (const InputError& error) {
      std::size_t offset = 0;
      for (std::size_t column = 1; column < error.column(); ++column)
        offset += character_at(piece, offset).length;
      fail(piece.substr(offset), error.what());
    }
  }

  void sort_in(Piece statement, Piece line) {
    Meter::spend(64 + statement.size());
    const Piece whole = statement;
    if (is_blank_infix(statement)) return;
    if (take(statement, "no-loop:") || take(statement, "unknown:"))
      fail(whole, "this answer holds no loop");
    const bool has_title = take_title(statement);
    if (has_title || drafts_.empty()) drafts_.push_back({whole});
    Draft& draft = drafts_.back();
    const bool assigns =
        split_outside_names(statement, ':').size() > 1 && statement.find(":=") != Piece::npos;
    if (statement.empty() || statement.starts_with("the orbit is ") ||
        (statement.starts_with("state ") && !assigns))
      return;
    if (take(statement, "strengthened:")) return draft.strengthened.push_back(statement);
    if (take(statement, "decreases:")) {
      if (draft.decreases) fail(whole, "a loop has only one 'decreases'");
      draft.decreases = statement;
      return;
    }
    if (statement.starts_with("while ") && !trimmed(statement.substr(5)).starts_with(":=")) {
      if (draft.guard) fail(whole, "a loop has only one 'while'");
      const std::vector<Piece> parts = split_outside_names(statement.substr(5), ':');
      draft.guard = parts[0];
      draft.while_line = line;
      if (parts.size() == 1 || parts[1].empty()) return;
      statement.remove_prefix(static_cast<std::size_t>(parts[1].data() - statement.data()));
    }
    if (draft.guard) require_in_body(statement, line, draft);
    (draft.guard ? draft.body : draft.start).push_back(statement);
  }

  void require_in_body(Piece statement, Piece line, Draft& draft) const {
    if (line.data() == draft.while_line.data()) return;
    const Piece outer = indentation_of(draft.while_line);
    const Piece own = indentation_of(line);
    if (!own.starts_with(outer) && !outer.starts_with(own))
      fail(statement, "this line and the 'while' are indented with different kinds of blank");
    if (draft.body.empty()) draft.is_flat = own == outer;
    if (draft.is_flat ? own == outer : own.size() > outer.size()) return;
    fail(statement, draft.is_flat ? "this line is not level with the rest of the loop's body"
                                  : "this statement stands after the loop; indent it to make it "
                                    "part of the body, or remove it");
  }

  /// The targets and the values of "x, y := 1, 2".
  std::vector<std::pair<Piece, Piece>> sides_of(Piece statement) const {
    const std::vector<Piece> sides = split_outside_names(statement, ':');
    if (sides.size() != 2 || !sides[1].starts_with('='))
      fail(statement,
           "expected an assignment such as x, y := x + y, y + 1, found " + excerpt(statement));
    const std::vector<Piece> targets = split_outside_names(sides[0], ',');
    const std::vector<Piece> values = split_outside_names(sides[1].substr(1), ',');
    if (targets.size() != values.size())
      fail(statement, std::to_string(targets.size()) + " variables are given " +
                          std::to_string(values.size()) + " values");
    std::vector<std::pair<Piece, Piece>> pairs;
    for (std::size_t i = 0; i < targets.size(); ++i) pairs.emplace_back(targets[i], values[i]);
    return pairs;
  }

  /// Runs the assignments on a state, and returns which variables they set.
  std::vector<bool> execute(const std::vector<Piece>& statements, State& state) const {
    std::vector<bool> is_set(state.size());
    for (const Piece statement : statements) {
      std::map<Variable, AffineForm> values;
      for (const auto& [target, value] : sides_of(statement)) {
        const AffineForm form = infix(target, parse_affine);
        if (form.terms.empty() || form != AffineForm::of(form.terms[0].variable))
          fail(target, "expected a variable, found " + excerpt(target));
        if (!values.emplace(form.terms[0].variable, substitute(infix(value, parse_affine), state))
                 .second)
          fail(target, excerpt(target) + " is assigned twice at once");
      }
      for (auto& [v, value] : values) {
        // Each assignment may double the length of a number.
        if (content(value).bits() > limits::kNumberBits)
          fail(statement, "a number passes the limit on digits");
        state[v] = std::move(value);
        is_set[v] = true;
      }
    }
    return is_set;
  }

  void add_auxiliaries(const Draft& draft, Loop& loop) {
    for (const Piece statement : draft.start) {
      for (const auto& assignment : sides_of(statement)) {
        const std::string name(assignment.first);
        if (is_plain_name(name) && names_.add(name)) loop.auxiliaries.push_back(name);
      }
    }
  }

  Loop loop_of(Draft& draft) {
    if (!draft.guard && draft.start.size() > 1) {
      draft.body.assign(draft.start.begin() + 1, draft.start.end());
      draft.start.resize(1);
    }
    if (draft.body.empty()) fail(draft.first, "this loop has no body");
    Loop loop{{}, {}, false};
    names_ = Names(problem_.variables);
    if (!draft.strengthened.empty()) add_auxiliaries(draft, loop);
    loop.initial = identity_map(names_.size());
    State next = loop.initial;
    const std::vector<bool> has_start = execute(draft.start, loop.initial);
    for (const Variable v : problem_.locals()) {
      if (!has_start[v]) fail(draft.first, missing_start(problem_.variables[v]));
    }
    const std::vector<bool> changes = execute(draft.body, next);
    for (Variable v = 0; v < next.size(); ++v) {
      if (changes[v]) loop.update.push_back({v, std::move(next[v])});
    }
    for (const Piece piece : draft.strengthened)
      std::ranges::move(infix(piece, parse_constraints), std::back_inserter(loop.strengthened));
    if (draft.guard && *draft.guard != "true" && *draft.guard != "True" && *draft.guard != "*")
      loop.guard = infix(*draft.guard, parse_comparison);
    if (draft.decreases) loop.decreases = infix(*draft.decreases, parse_polynomial);
    return loop;
  }

  std::string_view text_;
  const Problem& problem_;
  std::vector<Draft> drafts_;
  Names names_;
};

}  // namespace

std::vector<Loop> parse_loops(std::string_view text, const Problem& problem) {
  const std::string_view content = trimmed(text);
  if (content.starts_with('{') || content.starts_with('[')) return loops_in_json(text, problem);
  return Reader(text, problem).run();
}

}  // namespace quadloop
