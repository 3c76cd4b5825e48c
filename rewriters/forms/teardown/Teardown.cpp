// teardown: a destructor that does not nest.
//
//   struct Node {                      struct Node {
//     int value;                         int value;
//     std::unique_ptr<Node> next;        std::unique_ptr<Node> next;
//   };
//                                        Node() = default;
//                                        Node(Node &&) = default;
//                                        Node &operator=(Node &&) = default;
//                                        ~Node() {
//                                          while (next)
//                                            next = std::move(next->next);
//                                        }
//                                      };
//
// Right if the observable effects of destroying the nodes keep their order, and
// the class is constructed, copied and moved as before. This file places the
// new statements; TeardownLoops.cpp writes them.
#include "rewriters/forms/teardown/Teardown.h"
#include "matchers/effects/destruction/Releases.h"
#include "rewriters/edit/ClassText.h"
#include "rewriters/text/TypeNames.h"
#include "clang/AST/Attr.h"
#include "llvm/ADT/StringExtras.h"

namespace clang::unrecurse {

static bool isWrittenOut(SourceRange Range, RewriteContext &RC) {
  if (Range.getBegin().isFileID() && Range.getEnd().isFileID())
    return true;
  RC.Outcome.refuse(Range.getBegin(), "a macro defines it");
  return false;
}

static std::string statementsFor(const Owner &Node, const Teardown &Plan,
                                 const Layout &Style, RewriteContext &RC) {
  if (Plan.How != Teardown::Method::Disposal)
    return unlinkingLoop(RC, Plan, Style);
  std::string Lines;
  for (const FieldDecl *Link : Node.Links)
    Lines +=
        supportName(Node.Class, "dispose(") + Link->getName().str() + ");\n";
  return Lines;
}

static std::string defaultedMembers(const Owner &Node, const Layout &Style) {
  std::string Name = Node.Class->getNameAsString();
  auto Reference = [&](StringRef Kind) {
    return Name + (Style.StarWithType ? "" : " ") + Kind.str();
  };
  std::string Assignment =
      Reference("&") + (Style.StarWithType ? " " : "") + "operator=";
  const SpecialMembers &Declared = Node.Declared;
  std::string Lines =
      Declared.DefaultConstructor ? Name + "() = default;\n" : "";
  auto AddMove = [&](bool Wanted, const std::string &Head) {
    if (Wanted)
      Lines += Head + "(" + Reference("&&") + ") = default;\n";
  };
  // GCC's -Weffc++ wants the copies of a class with pointers spelled out.
  bool SpellsCopies =
      Declared.MoveConstructor &&
      llvm::any_of(Node.Class->fields(), [](const FieldDecl *Field) {
        return Field->getType()->getBaseElementTypeUnsafe()->isPointerType();
      });
  auto AddCopy = [&](bool Usable, const std::string &Head) {
    if (Usable || SpellsCopies)
      Lines += Head + "(const " + Reference("&") +
               (Usable ? ") = default;\n" : ") = delete;\n");
  };
  AddCopy(Declared.CopyConstructor, Name);
  AddMove(Declared.MoveConstructor, Name);
  AddCopy(Declared.CopyAssignment, Assignment);
  AddMove(Declared.MoveAssignment, Assignment);
  return Lines;
}

/// One `override` in a class makes Clang ask for it on every other member.
static bool wantsOverride(const CXXRecordDecl *Class) {
  const CXXDestructorDecl *Implicit = Class->getDestructor();
  return Implicit && Implicit->isVirtual() &&
         llvm::all_of(Class->methods(), [&](const CXXMethodDecl *Method) {
           return Method->isImplicit() || !Method->size_overridden_methods() ||
                  Method->hasAttr<OverrideAttr>() ||
                  Method->hasAttr<FinalAttr>();
         });
}

/// Where the last public section ends; none if the class has no such section.
static std::optional<unsigned> endOfPublicPart(const CXXRecordDecl *Class,
                                               const Braces &Pair) {
  std::optional<unsigned> End;
  bool Public = !Class->isClass();
  for (const Decl *D : Class->decls())
    if (isa<AccessSpecDecl>(D)) {
      unsigned At = Pair.offsetOf(D->getBeginLoc());
      if (Public && D->getBeginLoc().isFileID() && startsLine(Pair.Text, At))
        End = aboveComments(Pair.Text, At);
      Public = D->getAccess() == AS_public;
    }
  return Public ? Pair.Close : End;
}

static void addDestructor(const Owner &Node, const Teardown &Plan,
                          RewriteContext &RC) {
  Braces Pair = bracesOf(Node.Class, RC);
  const Layout &Style = Pair.Style;
  std::string Head = (Node.NeedsConstexpr ? "constexpr ~" : "~") +
                     Node.Class->getNameAsString() + "()" +
                     (wantsOverride(Node.Class) ? " override" : "");
  std::string Body = statementsFor(Node, Plan, Style, RC);
  std::string Lines = Style.indented(defaultedMembers(Node, Style) +
                                     Style.function(Head, Body));
  std::optional<unsigned> Public = endOfPublicPart(Node.Class, Pair);
  unsigned End = Public.value_or(Pair.Close);
  unsigned Begin = Pair.Text.take_front(End).rtrim().size();
  std::string New =
      Style.finish((Public ? "\n\n" : "\n\npublic:\n") + Lines, Style.Base);
  Pair.replace(Begin, End,
               New + (End == Pair.Close ? Style.Base : Style.LineEnd));
}

static void replaceDefault(const Owner &Node, const Teardown &Plan,
                           RewriteContext &RC) {
  const CXXDestructorDecl *F = Node.Destructor;
  SourceRange Range(F->getBeginLoc(), F->getDefaultLoc());
  if (!isWrittenOut({F->getLocation(), Range.getEnd()}, RC))
    return;
  Braces Pair(RC, Range.getBegin(), {F->getLocation(), Range.getEnd()});
  Layout Style = F->isOutOfLine() ? Pair.Style : bracesOf(Node.Class, RC).Style;
  unsigned Start = Pair.offsetOf(F->getBeginLoc());
  unsigned Equals = Pair.Text.rfind('=', Pair.Close);
  unsigned Begin = Pair.Text.take_front(Equals).rtrim(" \t").size();
  unsigned End = Pair.endOfStatement(Range.getEnd(), Pair.Text.size());
  std::string Body = Style.function(
      "", Pair.commentsIn(Begin, End) + statementsFor(Node, Plan, Style, RC));
  if (Node.NeedsConstexpr && !F->isConstexprSpecified())
    Pair.replace(Start, Start, "constexpr ");
  Pair.replace(Begin, End,
               Style.finish(StringRef(Body).drop_back(),
                            indentationAt(Pair.Text, Start)));
}

/// \p Code, which begins on a new line, in a block at \p Indent.
static std::string enclosed(StringRef Code, StringRef Indent,
                            const Layout &Style) {
  // Blanks would change a literal that spans lines.
  bool Shifts = !Code.contains("R\"") && !Code.contains("\\" + Style.LineEnd);
  SmallVector<StringRef> Lines;
  Code.split(Lines, '\n');
  std::string NewLine = Style.LineEnd + Indent.str();
  std::string Block = NewLine + "{" + Lines.front().str();
  for (StringRef Line : llvm::drop_begin(Lines))
    Block +=
        "\n" + (Shifts && !Line.trim().empty() ? Style.Unit : "") + Line.str();
  return Block + NewLine + "}";
}

/// Moves the statements of a one-line body to a line of their own.
static void openUp(const Braces &Pair, const std::string &NewLine) {
  StringRef Body = Pair.Text.slice(Pair.Open + 1, Pair.Close).ltrim(" \t");
  if (!Body.empty() && !Body.contains('\n'))
    Pair.replace(Pair.Open, Pair.Close - Body.size(), "{" + NewLine);
}

/// Puts the new statements in place of the replaced ones, or else last.
static void editBody(const Owner &Node, const Teardown &Plan,
                     RewriteContext &RC) {
  SourceRange Range = Node.Destructor->getBody()->getSourceRange();
  if (!isWrittenOut(Range, RC))
    return;
  Braces Pair(RC, Node.Destructor->getBeginLoc(), Range);
  Pair.checkForConditions(true);
  unsigned Begin = Pair.Close;
  unsigned End = Pair.Close;
  if (!Node.Replaced.empty()) {
    for (const Stmt *S : Node.Replaced)
      if (S->getBeginLoc().isMacroID())
        return RC.expand(S->getBeginLoc());
    Begin = Pair.offsetOf(Node.Replaced.front()->getBeginLoc());
    End = Pair.endOfStatement(Node.Replaced.back()->getEndLoc(), Pair.Close);
  }
  const Layout &Style = Pair.Style;
  std::string Indent = Style.Base + Style.Unit;
  std::string NewLine = Style.LineEnd + Indent;
  std::string Lines =
      Pair.commentsIn(Begin, End) + statementsFor(Node, Plan, Style, RC);
  Lines = Style.finish(StringRef(Lines).drop_back(), Indent);
  if (Plan.How == Teardown::Method::Disposal && !Plan.Releases.empty()) {
    // The releases in the body have edits of their own.
    openUp(Pair, NewLine);
    Begin = Pair.Text.take_front(End).rtrim().size();
    return Pair.replace(Begin, End,
                        NewLine + Lines + Style.LineEnd + Style.Base);
  }
  auto OnOwnLine = [&](StringRef Code) {
    StringRef Start = Code.ltrim(" \t");
    bool Stays =
        Start.empty() || llvm::isSpace(Start[0]) || Start.starts_with("//");
    return Stays ? Code.str() : NewLine + Start.str();
  };
  StringRef Before = Pair.Text.slice(Pair.Open + 1, Begin);
  bool Apart = Before.drop_front(Before.rtrim().size()).count('\n') > 1;
  std::string Kept = OnOwnLine(Before.rtrim());
  if (Node.EnclosesBody)
    Kept = enclosed(Kept, Indent, Style);
  Pair.replace(Pair.Open, Pair.Close + 1,
               "{" + Kept + (Apart ? Style.LineEnd : "") + NewLine + Lines +
                   OnOwnLine(Pair.Text.slice(End, Pair.Close).rtrim()) +
                   Style.LineEnd + Style.Base + "}");
}

static void editRelease(const Expr *Release, const FunctionDecl *In,
                        RewriteContext &RC) {
  if (Release->getBeginLoc().isMacroID())
    return RC.expand(Release->getBeginLoc());
  if (Release->getEndLoc().isMacroID())
    return RC.expand(Release->getEndLoc());
  const auto *Delete = dyn_cast<CXXDeleteExpr>(Release);
  const Expr *Operand =
      Delete ? bare(Delete->getArgument()) : emptiedBy(Release, RC.Ctx);
  Braces Whole(RC, Release->getBeginLoc(), Release->getSourceRange());
  SourceRange Inner = Operand->getSourceRange();
  unsigned Length = RC.textOf(Release->getSourceRange()).size();
  std::string Comments =
      Whole.commentsIn(Whole.Open, Whole.offsetOf(Inner.getBegin())) +
      Whole.commentsIn(Whole.offsetOf(Inner.getEnd()), Whole.Open + Length);
  std::string Callee = supportName(In, Delete ? "destroy(" : "dispose(");
  Whole.replace(Whole.Open, Whole.Open + Length,
                Whole.Style.finish(Comments + Callee,
                                   indentationAt(Whole.Text, Whole.Open)) +
                    RC.textOf(Inner).str() + ")");
}

static void editOwner(const Owner &Node, const Teardown &Plan,
                      RewriteContext &RC) {
  if (!isWrittenOut(Node.Class->getBraceRange(), RC))
    return;
  if (!Node.Destructor || Plan.How != Teardown::Method::Disposal)
    bracesOf(Node.Class, RC).checkForConditions(false);
  if (!Node.Destructor)
    addDestructor(Node, Plan, RC);
  else if (Node.Destructor->isDefaulted())
    replaceDefault(Node, Plan, RC);
  else
    editBody(Node, Plan, RC);
}

static const FunctionDecl *callerOf(const Expr *Release, const Group &G) {
  auto Call = std::ranges::find(G.Calls, Release, &CycleCall::At);
  assert(Call != G.Calls.end() && "a release is a call of the cycle");
  return Call->CallerPattern;
}

static void requireSupport(const Group &G, const Teardown &Plan,
                           RewriteContext &RC) {
  for (const Owner &Node : Plan.Owners)
    RC.require(siteOf(Node), Support::Disposal);
  for (const Expr *Release : Plan.Releases)
    RC.require(callerOf(Release, G), Support::Disposal);
}

bool tryDestructors(const Candidate &C, RewriteContext &RC) {
  if (!runsThroughDestructor(C.G))
    return false;
  Teardown Plan = planTeardown(C.G, RC.TU.TheUnit, RC.Outcome);
  if (RC.Outcome.refused())
    return true;
  for (const Expr *Release : Plan.Releases)
    editRelease(Release, callerOf(Release, C.G), RC);
  for (const Owner &Node : Plan.Owners) {
    editOwner(Node, Plan, RC);
    std::string Name = "'" + Node.Class->getNameAsString() + "'";
    if (Node.Declared.DropsMoves)
      RC.note(
          Node.Class->getLocation(),
          Name + " stays an aggregate and loses its moves, which nothing uses");
    if (Node.Declared.EndsAggregateLater)
      RC.note(Node.Class->getLocation(),
              "from C++20 on, " + Name +
                  " will be no aggregate, and will need a constructor");
  }
  RC.Result.Memory = "no extra memory";
  if (Plan.How == Teardown::Method::Disposal) {
    requireSupport(C.G, Plan, RC);
    RC.Result.Memory =
        "a small block for each link that waits, below 32 levels";
  }
  return true;
}

} // namespace clang::unrecurse
