#include <ostream>

#include "programs/listing.hpp"

namespace quadloop {
namespace {

constexpr const char* kPrelude = R"(// Build with: cc FILE.c -lgmp
#undef NDEBUG
#include <assert.h>
#include <stdio.h>

#include <gmp.h>

// sum += coefficient * first * second, where either factor may be NULL.
static void add_term(mpq_t sum, const char *coefficient, mpq_srcptr first, mpq_srcptr second) {
  mpq_t term;
  mpq_init(term);
  mpq_set_str(term, coefficient, 10);
  if (first) mpq_mul(term, term, first);
  if (second) mpq_mul(term, term, second);
  mpq_add(sum, sum, term);
  mpq_clear(term);
}
)";

void write_sum(std::ostream& out, const Listing& listing, std::string_view indent,
               const std::string& target, const Quadratic& value) {
  const auto add = [&](const Rational& weight, std::string_view first, std::string_view second) {
    out << indent << "add_term(" << target << ", \"" << weight << "\", " << first << ", " << second
        << ");\n";
  };
  out << indent << "mpq_set_ui(" << target << ", 0, 1);\n";
  for (const auto& [first, second, weight] : value.products)
    add(weight, listing.name(first), listing.name(second));
  for (const auto& [v, weight] : value.affine.terms) add(weight, listing.name(v), "NULL");
  if (!value.affine.constant.is_zero()) add(value.affine.constant, "NULL", "NULL");
}

void write_function(std::ostream& out, const Listing& listing, const Loop& loop,
                    const std::string& name, std::size_t steps) {
  const Problem& problem = listing.problem();
  const std::vector<Variable> locals = problem.locals();
  std::string declared = listing.names(locals) + ", value";
  for (const Assignment& assignment : loop.update)
    declared += ", next_" + listing.name(assignment.variable);
  out << '\n';
  listing.write_finiteness(out, loop);
  out << "static void " << name << '('
      << (listing.inputs().empty() ? "void" : listing.names(listing.inputs(), "", "mpq_srcptr "))
      << ") {\n"
      << "  mpq_t " << declared << ";\n  mpq_inits(" << declared << ", NULL);\n";
  for (const Variable v : locals)
    write_sum(out, listing, "  ", listing.name(v), {{}, loop.initial[v]});
  out << "  for (long step = 0; step < " << steps << "; ++step) {\n";
  for (const Quadratic& equation : problem.equations) {
    write_sum(out, listing, "    ", "value", equation);
    out << "    assert(mpq_sgn(value) == 0);\n";
  }
  for (const Variable v : locals)
    out << "    gmp_printf(\"%Qd" << (v == locals.back() ? "\\n" : " ") << "\", " << listing.name(v)
        << ");\n";
  for (const auto& [v, value] : loop.update)
    write_sum(out, listing, "    ", "next_" + listing.name(v), {{}, value});
  for (const Assignment& assignment : loop.update)
    out << "    mpq_swap(" << listing.name(assignment.variable) << ", next_"
        << listing.name(assignment.variable) << ");\n";
  out << "  }\n  mpq_clears(" << declared << ", NULL);\n}\n";
}

/// Returns the arguments for a loop's function.
std::string write_inputs(std::ostream& out, const Listing& listing) {
  const std::size_t count = listing.inputs().size();
  std::string arguments;
  out << "  const char *defaults[] = {";
  for (std::size_t k = 0; k < count; ++k) {
    out << (k > 0 ? ", \"" : "\"") << sample_parameter(k) << '"';
    arguments += (k > 0 ? ", inputs[" : "inputs[") + std::to_string(k) + "]";
  }
  out << "};\n  mpq_t inputs[" << count << "];\n  for (int index = 0; index < " << count
      << "; ++index) {\n    mpq_init(inputs[index]);\n"
      << "    if ((argc != 1 && argc != " << count + 1
      << ") ||\n        mpq_set_str(inputs[index], argc > 1 ? argv[index + 1] : defaults[index], "
         "10) != 0 ||\n"
      << "        mpz_sgn(mpq_denref(inputs[index])) == 0) {\n"
      << "      fputs(\"expected a number for each of: " << listing.names(listing.inputs())
      << "\\n\", stderr);\n      return 2;\n    }\n"
      << "    mpq_canonicalize(inputs[index]);\n  }\n";
  return arguments;
}

}  // namespace

void write_c_program(std::ostream& out, const Listing& listing, std::span<const Loop> loops,
                     std::size_t steps) {
  const std::size_t inputs = listing.inputs().size();
  out << kPrelude;
  for (std::size_t i = 0; i < loops.size(); ++i)
    write_function(out, listing, loops[i], numbered("loop", i, loops.size()), steps);
  out << (inputs == 0 ? "\nint main(void) {\n" : "\nint main(int argc, char **argv) {\n");
  const std::string arguments = inputs == 0 ? "" : write_inputs(out, listing);
  for (std::size_t i = 0; i < loops.size(); ++i)
    out << "  " << numbered("loop", i, loops.size()) << '(' << arguments << ");\n";
  if (inputs > 0)
    out << "  for (int index = 0; index < " << inputs << "; ++index) mpq_clear(inputs[index]);\n";
  out << "  return fflush(stdout) != 0 || ferror(stdout);\n}\n";
}

}  // namespace quadloop
