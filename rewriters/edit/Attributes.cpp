// Finds the attributes that a body needs when it moves to another function.
// They are read from the tokens, because the AST lacks those that only GCC
// knows.
#include "rewriters/edit/Relocation.h"
#include "rewriters/text/Tokens.h"
#include "clang/AST/Attr.h"
#include "llvm/ADT/StringExtras.h"
#include "llvm/ADT/StringSet.h"

namespace clang::unrecurse {

using Words = std::vector<std::string>;

/// Whether the attribute \p Name says how the body is compiled.
static bool goesWithBody(StringRef Name) {
  static constexpr StringRef Names =
      "disable_sanitizer_instrumentation minsize "
      "no_address_safety_analysis no_builtin "
      "no_instrument_function no_profile_instrument_function "
      "no_sanitize no_sanitize_address no_sanitize_coverage "
      "no_sanitize_memory no_sanitize_thread no_sanitize_undefined "
      "no_split_stack no_stack_protector no_thread_safety_analysis "
      "optimize optnone section stack_protect target";
  return llvm::is_contained(llvm::split(Names, ' '), Name);
}

/// Whether it only concerns the function's symbol or its callers, or is a hint.
static bool staysWithFunction(StringRef Name) {
  static constexpr StringRef Names =
      "abi_tag access aligned alloc_align alloc_size always_inline "
      "annotate artificial asm assume_aligned availability cdecl "
      "cold const constructor deprecated destructor dllexport "
      "dllimport externally_visible fastcall final flatten "
      "forceinline format format_arg gnu_inline hot leaf "
      "lifetimebound malloc maybe_unused ms_abi no_icf noclone "
      "nodebug nodiscard noinline noipa nonnull noplt nothrow "
      "override pure regparm reinitializes retain returns_nonnull "
      "sentinel stdcall sysv_abi unused used visibility "
      "warn_unused_result";
  return llvm::is_contained(llvm::split(Names, ' '), Name);
}

/// The index after the token at \p At, or after the brackets that it opens.
static size_t skip(ArrayRef<std::string> All, size_t At) {
  int Depth = 0;
  do {
    Depth +=
        (All[At] == "(" || All[At] == "[") - (All[At] == ")" || All[At] == "]");
  } while (++At < All.size() && Depth > 0);
  return At;
}

/// The items between the brackets that \p Bracketed begins and ends with.
static std::vector<Words> itemsOf(ArrayRef<std::string> Bracketed) {
  std::vector<Words> Items(1);
  for (size_t At = 1, End; At + 1 < Bracketed.size(); At = End) {
    End = skip(Bracketed, At);
    if (Bracketed[At] == ",")
      Items.emplace_back();
    else
      llvm::append_range(Items.back(), Bracketed.slice(At, End - At));
  }
  return Items;
}

static std::string joined(ArrayRef<std::string> All) {
  std::string Text;
  for (const std::string &Each : All)
    Text += Each == "," ? ", " : Each;
  return Text;
}

namespace {

struct Attribute {
  std::string Name;
  /// With its arguments, as `__attribute__` takes it.
  std::string Text;
};

class AttributeReader {
public:
  AttributeReader(const RewriteContext &RC, Host Into) : RC(RC), Into(Into) {}

  BodyAttributes read(const FunctionDecl *F) {
    for (const FunctionDecl *Each : F->redecls())
      if (!Each->isImplicit())
        readHead(Each);
    for (const Attr *Each : F->getMostRecentDecl()->attrs()) {
      StringRef Name = StringRef(Each->getSpelling()).trim('_');
      if (!Each->isImplicit() && !staysWithFunction(Name) &&
          !Seen.contains(Name))
        Found.Obstacle = Name;
    }
    if (F->isMultiVersion())
      Found.Obstacle = "target";
    for (const std::string &Each : Carried)
      Found.Text += Each + " ";
    return Found;
  }

private:
  /// Reads the tokens from the end of the previous declaration to the end of
  /// the head of \p F.
  void readHead(const FunctionDecl *F) {
    const SourceManager &SM = RC.sources();
    Where = SM.getExpansionLoc(F->getLocation());
    auto [File, Offset] = SM.getDecomposedLoc(Where);
    StringRef Text = SM.getBufferData(File);
    const char *Name = Text.data() + Offset;
    SourceLocation Last = F->getTypeSpecEndLoc();
    Last = Last.isValid() ? SM.getExpansionLoc(Last) : Where;
    size_t End = Text.find_first_of(";{", SM.getFileOffset(Last));
    // Tokens from far above would only take time.
    size_t Start = Text.take_front(Offset).rfind("\n}") + 1;
    Words Head;
    bool Conditional = false;
    for (const TextToken &Each : tokensOf(Text.slice(Start, End))) {
      if (Each.InDirective) {
        Conditional |= !Head.empty() && Each.Text == "endif";
      } else if (Each.Text.data() < Name && endsDeclaration(Each.Text)) {
        Head.clear();
        Conditional = false;
      } else {
        Head.push_back(Each.Text.str());
      }
    }
    size_t Before = Carried.size();
    readSpecifiers(Head);
    // An attribute under an #if cannot be copied with its condition.
    if (Conditional && Carried.size() > Before)
      Found.Obstacle = Carried.back();
  }

  static bool endsDeclaration(StringRef Token) {
    return Token == ";" || Token == "{" || Token == "}";
  }

  void readSpecifiers(ArrayRef<std::string> Head) {
    for (size_t At = 0, End; At < Head.size(); At = End) {
      End = skip(Head, At);
      const MacroInfo *Macro = macroAt(Head[At], Where, RC.TU.PP);
      if (End < Head.size() && Head[End] == "(" &&
          (Macro ? Macro->isFunctionLike() : isIntroducer(Head[At])))
        End = skip(Head, End);
      ArrayRef<std::string> Specifier = Head.slice(At, End - At);
      if (Macro) {
        readMacro(Specifier, *Macro);
        continue;
      }
      bool OnlyAttributes = true;
      for (const Attribute &Each :
           attributesIn(expanded(Specifier), OnlyAttributes))
        if (note(Each.Name))
          Carried.insert("__attribute__((" + Each.Text + "))");
    }
  }

  /// The macro itself is copied, since other configurations may define it
  /// differently.
  void readMacro(ArrayRef<std::string> Use, const MacroInfo &Macro) {
    Words Expansion = expanded(Use);
    if (llvm::any_of(Expansion, endsDeclaration))
      return;
    bool OnlyAttributes = true;
    bool Needed = false;
    for (const Attribute &Each : attributesIn(Expansion, OnlyAttributes)) {
      bool Goes = note(Each.Name);
      Needed |= Goes;
      OnlyAttributes &=
          Goes ||
          llvm::is_contained({"cold", "hot", "noinline", "unused"}, Each.Name);
    }
    if (!Needed && !hasOtherDefinitionThatGoes(Use.front(), Macro))
      return;
    if (!OnlyAttributes ||
        (Into == Host::Lambda && llvm::is_contained(Expansion, "[")))
      Found.Obstacle = Use.front();
    Carried.insert(joined(Use));
  }

  /// A macro for an attribute of GCC's is often empty for Clang.
  bool hasOtherDefinitionThatGoes(StringRef Name, const MacroInfo &Macro) {
    const SourceManager &SM = RC.sources();
    if (Macro.getDefinitionLoc().isInvalid())
      return false;
    StringRef File = SM.getBufferData(SM.getFileID(Macro.getDefinitionLoc()));
    bool Goes = false;
    for (size_t At = 0; (At = File.find(Name, At)) != StringRef::npos; ++At) {
      if (!File.take_front(At).rtrim(" \t").ends_with("define"))
        continue;
      size_t End = File.find('\n', At);
      while (End != StringRef::npos &&
             File.take_front(End).rtrim('\r').ends_with("\\"))
        End = File.find('\n', End + 1);
      std::vector<TextToken> Definition = tokensOf(File.slice(At, End));
      bool InAttribute = false;
      for (const TextToken &Each : Definition) {
        InAttribute |= isIntroducer(Each.Text) || Each.Text == "[";
        if (InAttribute && Definition[0].Text == Name &&
            goesWithBody(Each.Text.trim('_')))
          Goes |= note(Each.Text.trim('_'));
      }
    }
    return Goes;
  }

  /// Returns whether the attribute \p Name is to be carried over.
  bool note(StringRef Name) {
    Seen.insert(Name);
    // A lambda may be inlined into code that lies in another section.
    bool Goes =
        goesWithBody(Name) && (Into == Host::Function || Name != "section");
    if (!Goes && !staysWithFunction(Name))
      Found.Obstacle = Name;
    return Goes;
  }

  static bool isIntroducer(StringRef Word) {
    return Word == "__attribute__" || Word == "__attribute" ||
           Word == "__declspec";
  }

  /// Clears \p OnlyAttributes if \p All has anything but attributes.
  static std::vector<Attribute> attributesIn(ArrayRef<std::string> All,
                                             bool &OnlyAttributes) {
    std::vector<Attribute> Attributes;
    for (size_t At = 0, End; At < All.size(); At = End) {
      bool Introduced = isIntroducer(All[At]) && At + 1 < All.size();
      At += Introduced;
      End = skip(All, At);
      ArrayRef<std::string> List = All.slice(At, End - At);
      bool Doubled = List.size() > 3 && List[0] == List[1];
      if (!Introduced && !(Doubled && List[0] == "[")) {
        OnlyAttributes = false;
        continue;
      }
      for (const Words &Item :
           itemsOf(Doubled ? List.drop_front().drop_back() : List)) {
        ArrayRef<std::string> Own = Item;
        if (Own.size() > 2 && Own[1] == "::")
          Own = Own.drop_front(2);
        if (!Own.empty())
          Attributes.push_back(
              {StringRef(Own[0]).trim('_').str(), joined(Own)});
      }
    }
    return Attributes;
  }

  /// \p Use is the name of \p Macro and its arguments.
  Words substituted(const MacroInfo &Macro, ArrayRef<std::string> Use) const {
    std::vector<Words> Arguments = itemsOf(Use.drop_front());
    Words Result;
    for (const Token &Each : Macro.tokens()) {
      int Index = Macro.getParameterNum(Each.getIdentifierInfo());
      if (Index < 0) {
        Result.push_back(RC.TU.PP.getSpelling(Each));
        continue;
      }
      size_t First = Index;
      bool TakesRest = Macro.isVariadic() && First + 1 == Macro.getNumParams();
      for (size_t I = First; I < Arguments.size() && (I == First || TakesRest);
           ++I) {
        if (I > First)
          Result.emplace_back(",");
        llvm::append_range(Result, Arguments[I]);
      }
    }
    return Result;
  }

  /// Expands macros well enough to find attributes: `#` and `##` are ignored.
  Words expanded(ArrayRef<std::string> Given) const {
    Words All = Given;
    // The bound stops a macro that names itself.
    unsigned Budget = 256;
    for (size_t At = 0; At < All.size() && Budget > 0;) {
      const MacroInfo *Macro = macroAt(All[At], Where, RC.TU.PP);
      size_t End = At + 1;
      if (!Macro ||
          (Macro->isFunctionLike() && (End == All.size() || All[End] != "("))) {
        ++At;
        continue;
      }
      if (Macro->isFunctionLike())
        End = skip(All, End);
      Words Result = substituted(*Macro, ArrayRef(All).slice(At, End - At));
      All.insert(All.erase(All.begin() + At, All.begin() + End), Result.begin(),
                 Result.end());
      --Budget;
    }
    return All;
  }

  const RewriteContext &RC;
  Host Into;
  /// The declaration that is being read.
  SourceLocation Where;
  llvm::SetVector<std::string, Words, std::set<std::string>> Carried;
  llvm::StringSet<> Seen;
  BodyAttributes Found;
};

} // namespace

BodyAttributes bodyAttributesOf(const FunctionDecl *F, const RewriteContext &RC,
                                Host Into) {
  return AttributeReader(RC, Into).read(F);
}

std::string carriedAttributes(const FunctionDecl *F, RewriteContext &RC,
                              Host Into) {
  BodyAttributes Found = bodyAttributesOf(F, RC, Into);
  if (!Found.Obstacle.empty())
    RC.Outcome.refuse(F->getLocation(),
                      "its body would move to another function, and the "
                      "attribute '" +
                          Found.Obstacle + "' cannot go with it");
  return Found.Text;
}

} // namespace clang::unrecurse
