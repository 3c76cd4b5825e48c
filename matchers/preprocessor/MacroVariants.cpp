// A small macro expander over raw tokens. Unlike the preprocessor, it tries
// every definition of a macro, including those in inactive branches.
#include "matchers/preprocessor/MacroVariants.h"
#include "clang/Lex/Preprocessor.h"
#include "llvm/Support/SaveAndRestore.h"

namespace clang::unrecurse {

using Arguments = SmallVector<ArrayRef<RawToken>, 4>;

/// Beyond this many steps, an expansion counts as an unknown call.
static constexpr unsigned MaxSteps = 20000;

static RawToken punctuator(tok::TokenKind Kind) {
  return {Kind, {}, tok::getPunctuatorSpelling(Kind)};
}

/// The tokens between the parentheses that \p Rest begins with, if it does.
static std::optional<ArrayRef<RawToken>>
parenthesized(ArrayRef<RawToken> Rest) {
  int Depth = 0;
  for (auto [Index, Each] : llvm::enumerate(Rest)) {
    Depth += (Each.Kind == tok::l_paren) - (Each.Kind == tok::r_paren);
    if (Depth <= 0)
      return Index ? std::optional(Rest.slice(1, Index - 1)) : std::nullopt;
  }
  return std::nullopt;
}

/// Splits \p List into exactly one argument for each parameter of \p Macro.
static Arguments splitArguments(ArrayRef<RawToken> List,
                                const MacroDefinitionText &Macro) {
  Arguments Split;
  int Depth = 0;
  size_t Start = 0;
  for (auto [Index, Each] : llvm::enumerate(List)) {
    Depth += (Each.Kind == tok::l_paren) - (Each.Kind == tok::r_paren);
    if (Depth == 0 && Each.Kind == tok::comma &&
        Split.size() + 1 < Macro.Parameters.size())
      Split.push_back(
          List.take_front(Index).drop_front(std::exchange(Start, Index + 1)));
  }
  Split.push_back(List.drop_front(Start));
  Split.resize(Macro.Parameters.size());
  return Split;
}

/// Whether the body of \p Macro uses \p Parameter other than to stringify it.
static bool evaluates(const MacroDefinitionText &Macro, StringRef Parameter) {
  tok::TokenKind Previous = tok::unknown;
  return llvm::any_of(Macro.Body, [&](const RawToken &Each) {
    return std::exchange(Previous, Each.Kind) != tok::hash &&
           Each.Text == Parameter;
  });
}

static std::vector<RawToken> substitute(const MacroDefinitionText &Macro,
                                        const Arguments &Given,
                                        Preprocessing &Files) {
  assert(Given.size() == Macro.Parameters.size() && "arguments were not split");
  std::vector<RawToken> Result;
  bool Pastes = false;
  bool HasLeft = false;
  for (ArrayRef<RawToken> Rest = Macro.Body; !Rest.empty();) {
    ArrayRef<RawToken> Next = Rest.consume_front();
    if (Next[0].Kind == tok::hashhash) {
      Pastes = HasLeft &&
               llvm::is_contained({tok::raw_identifier, tok::numeric_constant},
                                  Result.back().Kind);
      continue;
    }
    if (Next[0].Kind == tok::hash && !Rest.empty()) {
      Result.push_back({tok::string_literal, Rest.consume_front().At, "\"\""});
      continue;
    }
    if (const StringRef *Parameter = llvm::find(Macro.Parameters, Next[0].Text);
        Parameter != Macro.Parameters.end())
      Next = Given[Parameter - Macro.Parameters.begin()];
    HasLeft = Pastes || !Next.empty();
    if (std::exchange(Pastes, false) && !Next.empty())
      Result.back().Text =
          Files.paste(Result.back().Text, Next.consume_front().Text);
    llvm::append_range(Result, Next);
  }
  return Result;
}

/// Whether \p Argument looks like `a`, `a.b` or `a[0]`, which another
/// definition may assign to.
static bool looksLikeLValue(ArrayRef<RawToken> Argument) {
  return llvm::all_of(Argument, [](const RawToken &Each) {
    return llvm::is_contained({tok::raw_identifier, tok::period, tok::arrow,
                               tok::star, tok::l_square, tok::r_square,
                               tok::numeric_constant},
                              Each.Kind);
  });
}

static bool isEffectFree(const RawToken &Each) {
  return Each.Kind != tok::raw_identifier ||
         llvm::is_contained({"do", "false", "static_cast", "void", "while"},
                            Each.Text);
}

/// Whether the body of \p Macro is empty, or like `(void)0`.
static bool doesNothing(const MacroDefinitionText &Macro) {
  return llvm::all_of(Macro.Body, isEffectFree) &&
         (Macro.IsFunctionLike || Macro.Body.empty());
}

/// Whether the body is like `((void)(x))`, the usual default of a hook.
static bool discardsArguments(const MacroDefinitionText &Macro) {
  return Macro.IsFunctionLike && hasWord(Macro.Body, "void") &&
         llvm::all_of(Macro.Body, [&](const RawToken &Each) {
           return isEffectFree(Each) || Each.Text == "sizeof" ||
                  llvm::is_contained(Macro.Parameters, Each.Text);
         });
}

namespace {

class Expander {
public:
  Expander(SourceLocation Where, Preprocessing &Files)
      : Where(Where), Files(Files) {}

  /// With \p InForce, \p Input is compiled and so is in the AST already. Then
  /// only what other definitions would make of it is collected.
  void expand(ArrayRef<RawToken> Input, bool InForce) {
    while (!Input.empty() && ++Steps < MaxSteps) {
      size_t Length = expandUse(Input, InForce);
      if (!Length && !InForce)
        Found.Tokens.push_back(Input.front());
      Found.IsEmpty &= Length || !InForce;
      Input = Input.drop_front(std::max<size_t>(Length, 1));
    }
    if (!Input.empty())
      addUnknownCall(Input);
  }

  /// Returns the length of the macro use that \p Input begins with, or 0.
  size_t expandUse(ArrayRef<RawToken> Input, bool InForce) {
    StringRef Name = Input.front().Text;
    if (Input.front().Kind != tok::raw_identifier ||
        llvm::is_contained(InProgress, Name))
      return 0;
    Definitions Known = definitionsOf(Name);
    std::optional<ArrayRef<RawToken>> List = parenthesized(Input.drop_front());
    if (Known.All.empty() || (Known.All[0]->IsFunctionLike && !List))
      return 0;
    // Another configuration may define the name as a different function.
    bool RenamesCallee =
        InForce && List && !Known.IsSystem &&
        (Known.IsDefined
             ? !Known.All[0]->IsFunctionLike && Known.All.size() > 1 &&
                   !Known.All[0]->Body.empty()
             : Known.All[0]->Offset < Input.front().At.Begin);
    // A function-like definition may evaluate the arguments many times.
    bool TakesArguments = llvm::any_of(
        Known.All, std::mem_fn(&MacroDefinitionText::IsFunctionLike));
    if (RenamesCallee)
      addUnknownCall(TakesArguments && Known.IsDefined ? *List
                                                       : ArrayRef<RawToken>());
    if (!Known.All[0]->IsFunctionLike)
      List.reset();
    if (Name == "assert" && Known.IsSystem && List)
      expandAssertion(*List, InForce && evaluatesAny(*Known.All[0]));
    else
      expandDefinitions(Name, Known, List.value_or(ArrayRef<RawToken>()),
                        InForce);
    return List ? List->size() + 3 : 1;
  }

  MacroVariants Found;

private:
  struct Definitions {
    /// The active definition comes first, if there is one.
    SmallVector<const MacroDefinitionText *, 2> All;
    bool IsSystem = false;
    /// The command line or another header may supply the definition.
    bool IsOverridable = false;
    /// A header that is not included here may have another definition.
    bool HasAlternativeHeader = false;
    /// Another branch uses the name in ordinary code, perhaps for a function.
    bool HasAlternativeFunction = false;
    bool IsDefined = false;
  };

  Definitions definitionsOf(StringRef Name) {
    const SourceManager &SM = Files.SM;
    const IdentifierInfo *Id = Files.identifier(Name);
    const MacroInfo *Macro =
        Id && Id->hadMacroDefinition()
            ? Files.PP.getMacroDefinitionAtLoc(Id, Where).getMacroInfo()
            : nullptr;
    SourceLocation Defined = Macro ? Macro->getDefinitionLoc() : Where;
    if (Defined.isInvalid())
      return {};
    auto [File, Offset] = SM.getDecomposedExpansionLoc(Defined);
    const FileOutline &Outline = Files.outlineOf(File);
    auto Entry = Outline.Macros.find(Name);
    if (Entry == Outline.Macros.end())
      return {};
    Definitions Known{{}, SM.isInSystemHeader(Defined)};
    for (const MacroDefinitionText &Each : Entry->second)
      if (Each.Offset == Offset)
        Known.All.insert(Known.All.begin(), &Each);
      else if (Outline.isConditional(Each.Offset))
        Known.All.push_back(&Each);
    // A system macro that is not a stub behaves alike in all configurations.
    if (Known.IsSystem && !Known.All.empty() && !doesNothing(*Known.All[0]))
      Known.All.truncate(1);
    else
      Known.IsOverridable =
          Known.All.size() == 1 && (SM.isWrittenInCommandLineFile(Defined) ||
                                    Files.branchAround(Defined).isValid());
    Known.IsDefined = Macro != nullptr;
    Known.HasAlternativeHeader = Macro && Known.IsOverridable &&
                                 !Known.IsSystem &&
                                 Files.hasAlternativeHeader(Defined);
    Known.HasAlternativeFunction =
        Macro && !Known.IsSystem &&
        llvm::any_of(Outline.branchesBeside(Offset), [&](Span Branch) {
          return hasWord(itemsIn(Outline.Tokens, Branch), Name);
        });
    return Known;
  }

  static bool evaluatesAny(const MacroDefinitionText &Macro) {
    return llvm::any_of(Macro.Parameters,
                        [&](StringRef Each) { return evaluates(Macro, Each); });
  }

  void expandAssertion(ArrayRef<RawToken> Condition, bool IsEnabled) {
    Found.MayDiffer = true;
    Found.IsEmpty = false;
    if (IsEnabled)
      return expand(Condition, true);
    addCall("assert", Condition);
  }

  void expandDefinitions(StringRef Name, const Definitions &Known,
                         ArrayRef<RawToken> List, bool InForce) {
    if (InForce && !Known.IsDefined)
      return expand(List, true);
    const MacroDefinitionText &First = *Known.All[0];
    Found.MayDiffer |= Known.All.size() > 1 || Known.IsOverridable;
    for (const MacroDefinitionText *Each : Known.All) {
      bool IsSeen = InForce && Each == &First;
      Found.Quotes |= hasKind(Each->Body, tok::hash);
      Arguments Given = splitArguments(List, *Each);
      if (InForce && !IsSeen)
        dropSeenArguments(Given, First);
      // A macro is expanded again in its arguments, but not in its own body.
      llvm::SaveAndRestore Outer(InProgress);
      if (!hasWord(List, Name))
        InProgress.push_back(Name);
      expand(substitute(*Each, Given, Files), IsSeen);
      if (InForce && !IsSeen && !Found.Tokens.empty())
        Found.IsOpenEnded |= !endsStatement(Found.Tokens.back().Kind);
      if (!IsSeen && (InForce || Each != Known.All.back()))
        Found.Tokens.push_back(punctuator(tok::semi));
    }
    if (Known.HasAlternativeHeader && First.IsFunctionLike)
      addUnseenDefinition(Name, First, List);
    else if (Known.HasAlternativeFunction && First.IsFunctionLike)
      addCall(Name, List);
    else if (Known.All.size() == 1)
      addDroppedArguments(Name, First, List, Known.IsOverridable);
  }

  /// Replaces the arguments that the AST shows already with `0`.
  static void dropSeenArguments(Arguments &Given,
                                const MacroDefinitionText &InForce) {
    static const RawToken Zero{tok::numeric_constant, {}, "0"};
    for (auto [Argument, Parameter] : llvm::zip(Given, InForce.Parameters))
      if (!looksLikeLValue(Argument) && evaluates(InForce, Parameter))
        Argument = Zero;
  }

  /// Models a definition in a header that is not included here. If the macro is
  /// a stub in this configuration, it may be a check that returns in that one.
  void addUnseenDefinition(StringRef Name, const MacroDefinitionText &Macro,
                           ArrayRef<RawToken> List) {
    if (!doesNothing(Macro) && !discardsArguments(Macro))
      return addUnknownCall(List);
    addCall(Name, List);
    Found.Tokens.push_back({tok::raw_identifier, {}, "return"});
    Found.Tokens.push_back(punctuator(tok::semi));
  }

  /// Models the arguments that the only known definition does not evaluate.
  void addDroppedArguments(StringRef Name, const MacroDefinitionText &Macro,
                           ArrayRef<RawToken> List, bool IsOverridable) {
    if (doesNothing(Macro))
      return IsOverridable ? addCall(Name, List) : addUnknownCall(List);
    if (!IsOverridable)
      return;
    if (discardsArguments(Macro) && !Name.contains_insensitive("unused"))
      return addCall(Name, List);
    for (auto [Argument, Parameter] :
         llvm::zip_equal(splitArguments(List, Macro), Macro.Parameters))
      if (!evaluates(Macro, Parameter))
        addUnknownCall(Argument);
  }

  void addCall(StringRef Callee, ArrayRef<RawToken> List) {
    Found.Tokens.push_back({tok::raw_identifier, {}, Callee});
    Found.Tokens.push_back(punctuator(tok::l_paren));
    if (Steps < MaxSteps)
      expand(List, false);
    else
      llvm::append_range(Found.Tokens, List);
    Found.Tokens.push_back(punctuator(tok::r_paren));
    Found.Tokens.push_back(punctuator(tok::semi));
  }

  void addUnknownCall(ArrayRef<RawToken> List) { addCall("<unknown>", List); }

  SourceLocation Where;
  Preprocessing &Files;
  SmallVector<StringRef, 8> InProgress;
  unsigned Steps = 0;
};

} // namespace

MacroVariants variantsOfUse(ArrayRef<RawToken> Tokens, SourceLocation Where,
                            Preprocessing &Files) {
  Expander Use(Where, Files);
  Use.Found.Length = Use.expandUse(Tokens, true);
  return std::move(Use.Found);
}

MacroVariants variantsAt(SourceLocation Where, Preprocessing &Files) {
  const SourceManager &SM = Files.SM;
  Where = SM.getFileLoc(Where);
  if (Where.isInvalid() || SM.isInSystemHeader(Where))
    return {};
  auto [File, Offset] = SM.getDecomposedLoc(Where);
  ArrayRef<RawToken> Rest =
      itemsIn(Files.outlineOf(File).Tokens, {Offset, ~0U});
  return Rest.empty() || Rest[0].At.Begin != Offset
             ? MacroVariants()
             : variantsOfUse(Rest, Where, Files);
}

std::vector<RawToken> expandAllVariants(ArrayRef<RawToken> Tokens,
                                        SourceLocation Where,
                                        Preprocessing &Files) {
  Expander All(Where, Files);
  All.expand(Tokens, false);
  return std::move(All.Found.Tokens);
}

} // namespace clang::unrecurse
