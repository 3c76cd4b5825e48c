// recycle, for a list whose cells depend on their finished tail: the cells are
// allocated on the way down and chained backwards, with a frame in each.
//
//   Cell *rest = sums(at + 1, end);
//   return new Cell{*at + (rest ? rest->sum : 0), rest};
//
// becomes
//
//   while (at != end) {
//     frames = ::new (::operator new(sizeof(Cell))) Frame{frames, at};
//     at = at + 1;
//   }
//   while (frames) {
//     void *memory = frames;
//     at = frames->at;
//     frames = frames->below;
//     Cell *rest = result;
//     result = ::new (memory) Cell{*at + (rest ? rest->sum : 0), rest};
//   }
//
// Only the moment of each allocation changes. Right under the conditions of
// structures/FinishedCell.h.
#include "rewriters/forms/frames/FrameStore.h"

namespace clang::unrecurse {
namespace {

class CellChain final : public FrameStore {
public:
  CellChain(FunctionEmitter &FE, std::string Type, const CXXNewExpr *Made)
      : FE(FE), Type(std::move(Type)), Name(FE.Name.fresh("frames")),
        Below(FE.Name.fresh("below")), Memory(FE.Name.fresh("memory")),
        Cell(FE.Types.spell(Made->getAllocatedType()).value_or("")) {
    FE.Print.Heads[Made] = {Made->getBeginLoc(), "::new (" + Memory + ")"};
  }

  std::string declare(ArrayRef<Field> Fields) override {
    FE.include("new");
    SmallVector<Field, 4> All{{FE.Types.join(Type, "*" + Below)}};
    llvm::append_range(All, Fields);
    return "// A frame waits in the memory of the node that it will become.\n" +
           declareFrame(FE, "struct " + Type, All) + "static_assert(sizeof(" +
           Type + ") <= sizeof(" + Cell + "), \"a frame must fit\");\n" +
           FE.Types.join(Type, "*" + Name) + " = nullptr;\n";
  }

  std::string push(ArrayRef<Entry> Entries) override {
    return Name + " = ::new (::operator new(sizeof(" + Cell + "))) " + Type +
           bracedValues(Entries, Name) + ";\n";
  }

  std::string restore(ArrayRef<Field> Fields) override {
    return FE.Types.join("void", "*" + Memory) + " = " + Name + ";\n" +
           copyBack(Fields, Name + "->") + Name + " = " + Name + "->" + Below +
           ";\n";
  }

  std::string isEmpty() const override { return "!" + Name; }
  std::string hasFrames() const override { return Name; }
  bool needsMemory() const override { return false; }

private:
  FunctionEmitter &FE;
  std::string Type, Name, Below, Memory, Cell;
};

} // namespace

std::unique_ptr<FrameStore> makeCellChain(FunctionEmitter &FE, std::string Type,
                                          const CXXNewExpr *Cell) {
  return std::make_unique<CellChain>(FE, std::move(Type), Cell);
}

} // namespace clang::unrecurse
