// The loops that unlink nodes. None allocates: the way back up is kept in the
// links of the nodes that are about to be destroyed.
//
//   ~Node() {              ~Node() {
//     delete next;           while (next) {
//   }                          Node *done = next;
//                              next = done->next;
//                              done->next = nullptr;
//                              delete done;
//                            }
//                          }
//
// Right because each node is destroyed with its links empty, so its own loop
// does nothing, and the plan has picked a loop that keeps any observable order.
#include "matchers/ast/Types.h"
#include "rewriters/edit/ClassText.h"
#include "rewriters/forms/teardown/Teardown.h"

namespace clang::unrecurse {
namespace {

using Pointer = Teardown::Pointer;

class UnlinkingWriter {
public:
  UnlinkingWriter(RewriteContext &RC, const Teardown &Plan, const Layout &Style)
      : RC(RC), Plan(Plan), Style(Style), Subject(Plan.Owners.front()),
        Link(Subject.Links.front()->getName()), Node(fresh("node")),
        Path(fresh("path")) {}

  std::string write() {
    if (Plan.Link != Pointer::Raw)
      include("utility");
    switch (Plan.How) {
    case Teardown::Method::Forward:
      return "// Unlink the nodes one by one, so that destructors do not "
             "nest.\n" +
             forward();
    case Teardown::Method::Backward:
      return destroyOwnEarlyMembers() +
             "// Reverse the list, so that the last node ends first without "
             "nesting.\n" +
             backward();
    case Teardown::Method::TopDown:
      return "// Flatten the tree into a list, so that destructors do not "
             "nest.\n" +
             topDown();
    case Teardown::Method::BottomUp:
      return destroyOwnEarlyMembers() +
             "// End the nodes from the leaves up; on the way, '" + Link +
             "' leads back.\n" + bottomUp();
    case Teardown::Method::Sequence:
      return "// End the nodes from the leaves up; the last child's slot leads "
             "back.\n" +
             sequence();
    default:
      llvm_unreachable("a Disposal has no loop");
    }
  }

private:
  void include(StringRef Header) { RC.include(siteOf(Subject), Header); }

  std::string fresh(StringRef Hint) const {
    return freshName(Hint, Subject.Class, Subject.Destructor, RC);
  }

  bool isRaw() const { return Plan.Link == Pointer::Raw; }
  static std::string in(const std::string &Object, StringRef Member) {
    return Object + "->" + Member.str();
  }
  std::string moved(const std::string &From) const {
    return isRaw() ? From : "std::move(" + From + ")";
  }
  /// \p From is assigned next, so a raw pointer may stay in it.
  std::string pass(const std::string &To, const std::string &From) const {
    return To + " = " + moved(From) + ";\n";
  }
  /// Leaves \p From null.
  std::string take(const std::string &To, const std::string &From) const {
    return pass(To, From) + (isRaw() ? From + " = nullptr;\n" : "");
  }
  std::string rawVariable(const std::string &Name) const {
    return Subject.Class->getNameAsString() +
           (Style.StarWithType ? "* " : " *") + Name;
  }
  /// The start of a declaration that has an initializer.
  std::string variable(const std::string &Name) const {
    return isRaw() ? rawVariable(Name) : "auto " + Name;
  }

  std::string ownerType() const {
    const FieldDecl *Field = Subject.Links.front();
    StringRef Written =
        RC.textOf(Field->getTypeSourceInfo()->getTypeLoc().getSourceRange());
    // Outside its class, a template may give its parameters other names.
    bool Renamable = Subject.Class->isDependentType() && Subject.Destructor &&
                     Subject.Destructor->isOutOfLine();
    return Written.empty() || Written.contains('\n') || Renamable
               ? "decltype(" + Link + ")"
               : Written.str();
  }

  std::string elementType() const {
    QualType Element = typeArguments(Subject.Links.front()->getType()).front();
    return ("std::" + stdClassName(Element) + "<" + Subject.Class->getName() +
            ">")
        .str();
  }

  std::string emptyVariable(const std::string &Name) const {
    return isRaw() ? rawVariable(Name) + " = nullptr;\n"
                   : ownerType() + " " + Name + ";\n";
  }

  /// Destroys the node in \p Head, and puts the one behind \p Next in its
  /// place.
  std::string pop(const std::string &Head, StringRef Next) const {
    if (!isRaw())
      return pass(Head, in(Head, Next));
    std::string Done = fresh("done");
    return pass(variable(Done), Head) + take(Head, in(Done, Next)) + "delete " +
           Done + ";\n";
  }

  /// A test of whether releasing \p Owner would destroy its node.
  std::string isLastOwner(const std::string &Owner) const {
    return Plan.Link == Pointer::Shared
               ? Owner + " && " + Owner + ".use_count() == 1"
               : Owner;
  }

  /// use_count() alone does not show what earlier owners wrote to the node.
  std::string acquire() {
    if (Plan.Link != Pointer::Shared)
      return "";
    include("atomic");
    return "std::atomic_thread_fence(std::memory_order_acquire);\n";
  }

  std::string destroyByMove(const std::string &Member) const {
    std::string Ended = fresh("ended");
    return "{ auto " + Ended + " = std::move(" + Member +
           "); static_cast<void>(" + Ended + "); }\n";
  }

  std::string destroyEarlyMembers(const std::string &Prefix) {
    std::string Lines;
    for (const FieldDecl *Field : Plan.Early) {
      std::string Name = Field->getNameAsString();
      // A std::function that is moved from may keep its target.
      if (stdClassName(Field->getType()) == "function")
        Lines += Prefix + Name + " = nullptr;\n";
      else if (ownedType(Field->getType()).isNull())
        Lines += destroyByMove(Prefix + Name);
      else
        Lines += Prefix + Name + ".reset();\n";
      include("utility");
    }
    return Lines;
  }

  std::string destroyOwnEarlyMembers() {
    if (Plan.Early.empty())
      return "";
    std::string IsLeaf;
    for (const FieldDecl *Each : Subject.Links)
      IsLeaf += (IsLeaf.empty() ? "!" : " && !") + Each->getNameAsString();
    return Style.clause("if (" + IsLeaf + ")", "return;\n") +
           "// What is declared after the links ends before the nodes "
           "below.\n" +
           destroyEarlyMembers("");
  }

  std::string forward() {
    std::string Rest = fresh("rest");
    std::string Step = Plan.Link == Pointer::Shared
                           ? acquire() + variable(Rest) + " = " +
                                 in(Link, Link) + ";\n" + pass(Link, Rest)
                           : pop(Link, Link);
    return Style.clause("while (" + isLastOwner(Link) + ")", Step);
  }

  std::string backward() {
    std::string Reversed = fresh("reversed");
    std::string Step = acquire() + pass(variable(Node), Link) +
                       destroyEarlyMembers(Node + "->") +
                       pass(Link, in(Node, Link)) +
                       pass(in(Node, Link), Reversed) + pass(Reversed, Node);
    return emptyVariable(Reversed) +
           Style.block("while (" + isLastOwner(Link) + ")", Step) +
           (Plan.Link == Pointer::Shared ? Link + ".reset();\n" : "") +
           Style.clause("while (" + Reversed + ")", pop(Reversed, Link));
  }

  /// Hangs the second subtree of \p Prefix behind the whole of its first.
  std::string splice(const std::string &Prefix) const {
    std::string First = Prefix + Link;
    StringRef Second = Subject.Links.back()->getName();
    std::string Last = fresh("last");
    std::string Get = isRaw() ? "" : ".get()";
    return Style.block(
        "if (" + First + ")",
        rawVariable(Last) + " = " + First + Get + ";\n" +
            Style.clause("while (" + in(Last, Second) + ")",
                         Last + " = " + in(Last, Second) + Get + ";\n") +
            pass(in(Last, Second), Prefix + Second.str()) +
            take(Prefix + Second.str(), First));
  }

  std::string topDown() const {
    std::string Second = Subject.Links.back()->getNameAsString();
    return splice("") +
           Style.block("while (" + Second + ")",
                       splice(Second + "->") + pop(Second, Second));
  }

  /// `if (a) {...} else if (b) {...} else {...}`; the last has no condition.
  std::string
  branches(ArrayRef<std::pair<std::string, std::string>> Cases) const {
    std::string Text;
    for (const auto &[Condition, Lines] : Cases) {
      std::string Head = Text.empty() ? "" : "else";
      if (!Condition.empty())
        Head += (Text.empty() ? "if (" : " if (") + Condition + ")";
      std::string Branch = Style.block(Head, Lines);
      Text = Text.empty() ? Branch : Style.chain(Text, Branch);
    }
    return Text;
  }

  std::string bottomUp() {
    std::string Below = fresh("below");
    SmallVector<std::pair<std::string, std::string>> Cases{
        {isLastOwner(Node), acquire() + destroyEarlyMembers(Node + "->") +
                                pass(variable(Below), in(Node, Link)) +
                                pass(in(Node, Link), Path) + pass(Path, Node) +
                                pass(Node, Below)}};
    if (Plan.Link == Pointer::Shared)
      Cases.emplace_back(Node, Node + ".reset();\n");
    std::string Pending = Node + " || " + Path;
    auto Others = llvm::drop_begin(Subject.Links);
    for (const FieldDecl *Each : Others) {
      std::string Name = Each->getNameAsString();
      Pending += " || " + Name;
      Cases.emplace_back(
          "!" + Path + (Each == Subject.Links.back() ? "" : " && " + Name),
          take(Node, Name));
    }
    for (const FieldDecl *Each : Others)
      Cases.emplace_back(in(Path, Each->getName()),
                         take(Node, in(Path, Each->getName())));
    Cases.emplace_back("", pop(Path, Link));
    return take(variable(Node), Link) + emptyVariable(Path) +
           Style.block("while (" + Pending + ")", branches(Cases));
  }

  std::string sequence() {
    std::string Child = fresh("child");
    std::string Above = fresh("above");
    std::string Own = in(Child, Link);
    std::string Pending = in(Path, Link);
    std::string Slot = Pending + ".back()";
    std::string Descend = acquire();
    if (Plan.Ordered) {
      include("algorithm");
      Descend += "std::reverse(" + Own + ".begin(), " + Own + ".end());\n";
    }
    Descend += Path + ".swap(" + Own + ".back());\n" + Path + ".swap(" + Child +
               ");\n";
    std::string Choice =
        branches({{isLastOwner(Child) + " && !" + Own + ".empty()", Descend},
                  {Child, Child + ".reset();\n"},
                  {Pending + ".size() > 1",
                   pass(variable(Above), Slot) + Pending + ".pop_back();\n" +
                       pass(Child, Slot) + pass(Slot, Above)},
                  {"", pass(Path, Slot)}});
    return elementType() + " " + Path + ";\n" +
           Style.block(
               "for (auto" + std::string(Style.StarWithType ? "& " : " &") +
                   Child + " : " + Link + ")",
               Style.block("while (" + Child + " || " + Path + ")", Choice));
  }

  RewriteContext &RC;
  const Teardown &Plan;
  const Layout &Style;
  const Owner &Subject;
  /// The link that is destroyed first, and the names of two variables.
  std::string Link, Node, Path;
};

} // namespace

std::string unlinkingLoop(RewriteContext &RC, const Teardown &Plan,
                          const Layout &Style) {
  return UnlinkingWriter(RC, Plan, Style).write();
}

} // namespace clang::unrecurse
