// Z3 reads a numeral digit by digit, in quadratic time. So a long one is written in blocks, as
// high * 10^k + low, and FLINT multiplies that out once the term is read.
#include "smt2/long_numerals.hpp"

#include <algorithm>

#include "algebra/meter.hpp"
#include "smt2/syntax.hpp"

namespace quadloop::smt2 {
namespace {

constexpr std::size_t kBlockDigits = 500;

std::string power_name(std::size_t level) { return "p" + std::to_string(level); }

/// The level of the largest power 10^(kBlockDigits * 2^level) that is needed for so many digits.
std::size_t level_for(std::size_t digits) {
  std::size_t level = 0;
  while ((kBlockDigits << (level + 1)) < digits) ++level;
  return level;
}

// NOLINTNEXTLINE(misc-no-recursion): the digits are halved
std::string in_blocks(std::string_view digits) {
  digits.remove_prefix(std::min(digits.find_first_not_of('0'), digits.size() - 1));
  if (digits.size() <= kBlockDigits) return std::string(digits);
  const std::size_t level = level_for(digits.size());
  const std::size_t high = digits.size() - (kBlockDigits << level);
  return "(+ (* " + in_blocks(digits.substr(0, high)) + " " + power_name(level) + ") " +
         in_blocks(digits.substr(high)) + ")";
}

std::string term_for(std::string_view numeral) {
  const bool is_negative = numeral.starts_with('-');
  numeral.remove_prefix(is_negative ? 1 : 0);
  const std::size_t point = numeral.find('.');
  std::string digits(numeral);
  if (point != std::string_view::npos) digits.erase(point, 1);
  std::string term = "(let ((p0 1" + std::string(kBlockDigits, '0') + "))";
  const std::size_t levels = level_for(numeral.size());
  for (std::size_t level = 0; level < levels; ++level)
    term += "(let ((" + power_name(level + 1) + " (* " + power_name(level) + " " +
            power_name(level) + ")))";
  term += point == std::string_view::npos
              ? " " + in_blocks(digits)
              : "(/ " + in_blocks(digits) + " " +
                    in_blocks("1" + std::string(digits.size() - point, '0')) + ")";
  term.append(levels + 1, ')');
  return is_negative ? "(- " + term + ")" : term;
}

}  // namespace

std::vector<std::string_view> long_numerals(std::string_view text, std::size_t length) {
  std::vector<std::string_view> found;
  for (text = skip_blanks(text); text.size() > length;) {
    Meter::spend(Meter::kLeastWork);
    const std::string_view token = first_token(text);
    if (token.size() > length && is_decimal(token)) found.push_back(token);
    text = skip_blanks(text.substr(token.size()));
  }
  return found;
}

std::optional<std::string> with_split_numerals(std::string_view script) {
  std::string split;
  const char* copied = script.data();
  for (const std::string_view numeral : long_numerals(script, 4 * kBlockDigits)) {
    split.append(copied, numeral.data()).append(term_for(numeral));
    copied = numeral.data() + numeral.size();
  }
  if (split.empty()) return std::nullopt;
  return split.append(copied, script.data() + script.size());
}

std::string with_cut_numerals(std::string script) {
  for (const std::string_view numeral : long_numerals(script, 4 * kBlockDigits)) {
    std::string cut = numeral.find('.') == std::string_view::npos ? "1" : "1.0";
    cut.resize(numeral.size(), ' ');
    std::ranges::copy(cut, script.begin() + (numeral.data() - script.data()));
  }
  return script;
}

}  // namespace quadloop::smt2
