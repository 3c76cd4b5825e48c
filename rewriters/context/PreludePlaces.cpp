#include "rewriters/context/PreludePlaces.h"
#include "rewriters/result/Prelude.h"
#include "rewriters/text/Layout.h"
#include "clang/AST/DeclTemplate.h"
#include "clang/Basic/SourceManager.h"
#include "llvm/ADT/StringExtras.h"

namespace clang::unrecurse {

std::pair<FileID, unsigned>
PreludePlaces::outermostStartOf(const Decl *D) const {
  while (!D->getLexicalDeclContext()->isTranslationUnit())
    D = cast<Decl>(D->getLexicalDeclContext());
  const SourceManager &SM = Ctx.getSourceManager();
  SourceLocation Start = SM.getExpansionLoc(D->getBeginLoc());
  if (const TemplateDecl *Template = D->getDescribedTemplate())
    Start = std::min(Start, SM.getExpansionLoc(Template->getBeginLoc()));
  return SM.getDecomposedLoc(Start);
}

std::vector<PreludePlaces::Spot> PreludePlaces::findSpots(StringRef Text) {
  std::vector<Spot> Spots;
  SmallVector<size_t> Branches;
  bool Included = false;
  bool InComment = false;
  auto CloseBranch = [&](unsigned Offset) {
    if (!Branches.empty())
      for (Spot &Each : llvm::drop_begin(Spots, Branches.pop_back_val()))
        Each.Limit = std::min(Each.Limit, Offset);
  };
  for (StringRef Line : llvm::split(Text, '\n')) {
    unsigned Next = Line.end() - Text.begin() + 1;
    bool Hidden = InComment;
    if (size_t Open = Line.rfind("/*"), Close = Line.rfind("*/");
        Open + 1 || Close + 1)
      InComment = Open + 1 > Close + 1 &&
                  !Line.take_front(Open).contains('"') &&
                  !Line.take_front(Open).contains("//");
    Line = Line.drop_until(
        [](char C) { return !llvm::isSpace(C) && llvm::isASCII(C); });
    if (Hidden || !Line.consume_front("#") || Next > Text.size())
      continue;
    Line = Line.trim();
    bool Whole = !InComment && !Line.ends_with("\\");
    if (Line.starts_with("el") || Line.starts_with("endif"))
      CloseBranch(Next);
    if (Line.starts_with("el") || Line.starts_with("if"))
      Branches.push_back(Spots.size());
    bool Includes = Line.consume_front("include");
    bool Closes = Line.starts_with("endif");
    if (Whole)
      Spots.push_back({Next, ~0U, Includes ? Line.ltrim() : "",
                       Includes || (Closes && Included)});
    Included = Includes || (Included && (Closes || Line.starts_with("el")));
  }
  return Spots;
}

const PreludePlaces::Outline &PreludePlaces::outlineOf(FileID File) {
  if (Outlines.empty())
    for (const Decl *D : Ctx.getTranslationUnitDecl()->decls())
      if (!D->isImplicit() && D->getBeginLoc().isValid()) {
        auto [In, Offset] = outermostStartOf(D);
        unsigned &First = Outlines[In].FirstDeclaration;
        First = std::min(First, Offset);
      }
  Outline &Found = Outlines[File];
  if (Found.Spots.empty()) {
    StringRef Text = Ctx.getSourceManager().getBufferData(File);
    Found.Spots = findSpots(Text);
    Found.Spots.insert(Found.Spots.begin(),
                       {lineStartOf(Text, 0), ~0U, "", false});
    // New parts of the support code may depend on those that are there.
    if (size_t Pasted = Text.rfind(endOfPastedSupport());
        Pasted != StringRef::npos)
      Found.EndOfSupport = Text.find('\n', Pasted) + 1;
  }
  return Found;
}

SourceLocation PreludePlaces::placeFor(const Decl *User) {
  const SourceManager &SM = Ctx.getSourceManager();
  auto [File, Start] = outermostStartOf(User);
  const Outline &Known = outlineOf(File);
  if (Known.EndOfSupport <= Start)
    return SM.getComposedLoc(File, Known.EndOfSupport);
  // The user's own hooks must come first, and may name anything declared so
  // far.
  if (StringRef Text = SM.getBufferData(File);
      Text.take_front(Start).contains("define UNRECURSE_"))
    return SM.getComposedLoc(File, aboveComments(Text, Start));
  const Spot *Last = nullptr;
  const Spot *Best = nullptr;
  for (const Spot &Each : Known.Spots) {
    if (Each.Offset > Known.FirstDeclaration)
      break;
    Last = &Each;
    if (Each.AfterIncludes && Each.Limit > Start &&
        (!Best || Each.Limit >= Best->Limit))
      Best = &Each;
  }
  if (Best)
    return SM.getComposedLoc(File, Best->Offset);
  unsigned Declaration =
      Last && Last->Limit > Start ? Known.FirstDeclaration : Start;
  return SM.getComposedLoc(File,
                           aboveComments(SM.getBufferData(File), Declaration));
}

/// Whether \p Included, the rest of an `#include` line, names \p Header. A
/// project's header may be written with either kind of delimiter, but a file
/// "vector" need not be the standard one.
static bool namesHeader(StringRef Included, StringRef Header) {
  bool IsStandard = llvm::isAlpha(Header.front());
  StringRef Name = IsStandard ? Header : Header.drop_front().drop_back();
  return Included.starts_with(("<" + Name + ">").str()) ||
         (!IsStandard && Included.starts_with(("\"" + Name + "\"").str()));
}

bool PreludePlaces::isIncludedFor(const Decl *User, StringRef Header) {
  auto [File, Start] = outermostStartOf(User);
  return llvm::any_of(outlineOf(File).Spots, [&](const Spot &Each) {
    return Each.Offset <= Start && Start < Each.Limit &&
           namesHeader(Each.Included, Header);
  });
}

} // namespace clang::unrecurse
