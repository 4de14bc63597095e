#include <ostream>

#include "programs/listing.hpp"

namespace quadloop {
namespace {

void write_procedure(std::ostream& out, const Listing& listing, const Loop& loop,
                     const std::string& name, bool dafny) {
  const std::string type = listing.is_integer() ? ": int" : ": real";
  const auto write_clauses = [&](const char* keyword, const std::vector<Constraint>& constraints) {
    for (const Constraint& constraint : constraints)
      out << keyword << listing.comparison(constraint) << (dafny ? "\n" : ";\n");
  };
  const std::vector<Variable> results =
      loop.guard ? listing.results(loop) : std::vector<Variable>();
  const std::vector<Variable> locals = listing.problem().locals();
  out << (dafny ? "method " : "procedure ") << name << '(' << listing.names(listing.inputs(), type)
      << ')' << (results.empty() ? "" : " returns (" + listing.names(results, type) + ")") << '\n';
  write_clauses("  requires ", listing.assumptions());
  if (loop.guard) {
    write_clauses("  ensures ", listing.constraints());
    write_clauses("  ensures ", {negated(*loop.guard)});
  }
  out << (dafny && !loop.guard ? "  decreases *\n" : "") << "{\n";
  if (locals.size() > results.size())
    out << "  var " << listing.names(std::span(locals).subspan(results.size()), type) << ";\n";
  // Boogie has no clause for termination, so the measure is asserted.
  const bool asserts_measure = loop.guard && !dafny;
  if (asserts_measure) out << "  var measure" << type << ";\n";
  const std::string guard = loop.guard ? listing.comparison(*loop.guard) : "*";
  const std::string measure = loop.guard ? listing.sum(loop.decreases) : "*";
  out << "  " << listing.start(loop, " := ") << ";\n  while " << (dafny ? guard : "(" + guard + ")")
      << '\n';
  write_clauses("    invariant ", listing.invariants(loop));
  out << (dafny ? "    decreases " + measure + "\n" : "") << "  {\n";
  if (asserts_measure) out << "    measure := " << measure << ";\n";
  out << "    " << listing.update(loop, " := ") << ";\n";
  if (asserts_measure)
    out << "    assert measure >= " << listing.sum({}) << " && " << measure << " <= measure - "
        << listing.sum({{{}, 1}}) << ";\n";
  out << "  }\n}\n";
}

}  // namespace

void write_verifier_program(std::ostream& out, const Listing& listing, std::span<const Loop> loops,
                            Language language) {
  for (std::size_t i = 0; i < loops.size(); ++i) {
    out << (i > 0 ? "\n" : "");
    listing.write_finiteness(out, loops[i]);
    write_procedure(out, listing, loops[i], numbered("Loop", i, loops.size()),
                    language == Language::kDafny);
  }
}

}  // namespace quadloop
