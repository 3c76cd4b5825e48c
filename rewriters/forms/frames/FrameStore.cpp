#include "rewriters/forms/frames/FrameStore.h"
#include "llvm/ADT/StringExtras.h"

namespace clang::unrecurse {

std::string bracedValues(ArrayRef<FrameStore::Entry> Entries, StringRef First) {
  SmallVector<StringRef, 8> Values;
  if (!First.empty())
    Values.push_back(First);
  for (const FrameStore::Entry &Each : Entries)
    Values.push_back(Each.Value);
  return "{" + llvm::join(Values, ", ") + "}";
}

bool FrameStore::isBare() const {
  if (Fields.size() != 1 || hasTag())
    return false;
  // A template argument would lose the attributes of a variable or a typedef.
  const Variable &V = *Fields[0].Holds;
  return !(V.Decl && V.Decl->hasAttrs()) &&
         (V.Storage == StorageKind::Pointer || V.Type.isNull() ||
          V.Type->isPointerType() || V.Type->isRecordType() ||
          V.Type == V.Type.getCanonicalType());
}

std::string FrameStore::frame(const Twine &Declarator) const {
  if (isBare())
    return FE.Declare.storage(*Fields[0].Holds, Declarator);
  StringRef Hint = FE.Lang.prefersSnakeCase()
                       ? (hasTag() ? "frameData" : "pendingCall")
                       : (hasTag() ? "Frame" : "Pending");
  return FE.Types.join(FE.Lang.tagType("struct", FE.Name.shared(Hint)),
                       Declarator.str());
}

/// The type in the declaration of \p Member, if other names can follow its own.
static StringRef sharableType(const FrameStore::Field &Member) {
  StringRef Type = Member.Declaration;
  bool IsSimple = Type.consume_back(" " + Member.Name) &&
                  !Type.rsplit('>').second.contains('*') &&
                  (Type.contains('>') || !Type.contains('*'));
  return IsSimple ? Type : "";
}

std::string FrameStore::declareType() {
  if (isBare())
    return "";
  std::vector<std::string> Members;
  StringRef Previous;
  for (const Field &Each : Fields) {
    StringRef Type = sharableType(Each);
    if (!Type.empty() && Type == Previous)
      Members.back() += ", " + Each.Name;
    else
      Members.push_back(Each.Declaration);
    Previous = Type;
  }
  return FE.Style.list(FE.Lang.structHead(frame()), Members, ";", ";");
}

std::string FrameStore::update(ArrayRef<Entry> Entries) const {
  std::string Lines;
  for (const Entry &Each : Entries)
    Lines += top(Each.Name) + " = " + Each.Value + ";\n";
  return Lines;
}

} // namespace clang::unrecurse
