#include "rewriters/context/RewriteContext.h"
#include "matchers/ast/Runtime.h"
#include "rewriters/result/Positions.h"
#include "rewriters/text/Naming.h"
#include "rewriters/text/Tokens.h"

namespace clang::unrecurse {

const Layout &TUContext::layoutOf(FileID File) {
  auto [Entry, IsNew] = Layouts.try_emplace(File);
  if (IsNew)
    Entry->second =
        Layout::of(TheUnit.Ctx.getSourceManager().getBufferData(File));
  return Entry->second;
}

bool TUContext::mayLackRuntime() {
  if (!LacksRuntime)
    LacksRuntime = isWrittenAsC(TheUnit.Code, TheUnit.Ctx);
  return *LacksRuntime;
}

std::string TUContext::unusedName(const std::string &Hint) const {
  const IdentifierTable &Known = PP.getIdentifierTable();
  return firstFreeName(
      Hint, [&](StringRef Name) { return Known.find(Name) == Known.end(); });
}

std::string TUContext::claimName(const std::string &Hint) {
  return PP.getIdentifierTable().get(unusedName(Hint)).getName().str();
}

StringRef RewriteContext::textOf(SourceRange Range) const {
  return Lexer::getSourceText(CharSourceRange::getTokenRange(Range), sources(),
                              language());
}

Edit RewriteContext::editAt(SourceLocation Where, unsigned Length,
                            std::string Text) const {
  Position At = positionOf(Where, sources());
  return {At.File, At.Offset, Length, std::move(Text)};
}

void RewriteContext::note(SourceLocation Where, const Twine &Text) {
  Notes.push_back({positionOf(Where, sources()), Text.str()});
}

void RewriteContext::replace(SourceLocation Where, unsigned Length,
                             std::string Text) {
  if (Where.isMacroID() || sources().isInSystemHeader(Where))
    return Outcome.refuse(Where, "a macro or a system header declares it");
  Position At = positionOf(Where, sources());
  for (Edit &Earlier : Result.Edits)
    if (Earlier.File == At.File &&
        Earlier.Offset + Earlier.Length == At.Offset) {
      Earlier.Length += Length;
      Earlier.Text += Text;
      return;
    }
  Result.Edits.push_back({At.File, At.Offset, Length, std::move(Text)});
}

void RewriteContext::expand(SourceLocation Where) {
  SourceLocation Use = sources().getFileLoc(Where);
  // In `LIST(CASE)`, only the expansion of LIST gives CASE its arguments.
  std::optional<Token> Next = Lexer::findNextToken(Use, sources(), language());
  const MacroInfo *Macro =
      macroAt(TU.PP.getIdentifierInfo(textOf(Use)), Use, TU.PP);
  bool LacksArguments =
      Macro && Macro->isFunctionLike() && Next && Next->isNot(tok::l_paren);
  Macros.insert(LacksArguments ? sources().getExpansionLoc(Where) : Use);
}

Prelude &RewriteContext::preludeFor(const Decl *User) {
  SourceLocation Where = TU.Places.placeFor(Site ? Site : User);
  Position At = positionOf(Where, sources());
  for (Prelude &Known : Result.Preludes)
    if (Known.File == At.File) {
      Known.Offset = std::min(Known.Offset, At.Offset);
      Known.Macros.merge(macrosOverSupport(Where));
      return Known;
    }
  return Result.Preludes.emplace_back(
      Prelude{At.File, At.Offset, {}, {}, macrosOverSupport(Where)});
}

void RewriteContext::include(const Decl *User, StringRef Header) {
  if (!TU.Places.isIncludedFor(Site ? Site : User, Header))
    preludeFor(User).Includes.insert(Header.str());
}

void RewriteContext::require(const Decl *User, Support Part) {
  using enum Support;
  // A part comes before those that it needs, so one pass finds them all.
  static constexpr std::pair<Support, Support> Needs[] = {
      {BareStack, Stack},     {BareStack, BareMemory},
      {BareMachine, Machine}, {BareMachine, BareMemory},
      {BareMemory, Hooks},    {Machine, Slot},
      {CMachine, CStack},     {CStack, Hooks},
      {CStack, Unused},       {ReferenceSlot, Slot}};
  std::set<Support> &Parts = preludeFor(User).Parts;
  Parts.insert(Part);
  for (auto [Needing, Needed] : Needs)
    if (Parts.contains(Needing))
      Parts.insert(Needed);
}

} // namespace clang::unrecurse
