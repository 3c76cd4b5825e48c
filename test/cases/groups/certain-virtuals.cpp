// Virtual functions whose target is known all the same.
// std: c++11
// deep: 20000
#include "probe.h"

struct Layer {
  Layer *below = nullptr;
  virtual ~Layer() {}

  // The qualified call ignores every override.
  virtual long thickness() const { return below ? (below->Layer::thickness() * 2 + 1) % 1009 : 1; }
  virtual void draw(long) {}
  virtual long cost() const { return 0; }
};

struct Glass final : Layer {
  Glass *behind = nullptr;
  long thickness() const override { return -1; }

  void draw(long light) override {
    Scope pane(light);
    if (behind) behind->draw(light + 1); // the class is final
  }
};

struct Paint : Layer {
  Paint *coat = nullptr;

  long cost() const final
  {
      if (!coat)
          return 5;
      return coat->cost() / 2 + shade(); // only the function is final
  }
  virtual long shade() const { return 10; }
};

struct Gloss : Paint {
  long shade() const override { return 30; }
};

namespace {
// No other file can derive from this, and this one does not.
class Stage {
public:
  explicit Stage(Stage *next) : next_(next) {}
  virtual ~Stage() = default;

  virtual long process(long input) {
    const long output = forward(input + 1);
    return (output * 3 + input) % 1009;
  }

protected:
  virtual long forward(long input) { return next_ ? next_->process(input) : input; }

private:
  Stage *next_;
};
} // namespace

static void run(long n) {
  Glass *glass = new Glass;
  Paint *paint = new Paint;
  Stage *stage = new Stage(nullptr);
  for (long i = 0; i < n; ++i) {
    Glass *front = new Glass;
    front->below = front->behind = glass;
    glass = front;
    Paint *top = i % 2 ? new Gloss : new Paint;
    top->coat = paint;
    paint = top;
    stage = new Stage(stage);
  }
  Layer frame, *layers[] = {&frame, glass, paint};
  frame.below = glass;
  for (Layer *layer : layers) {
    note("thickness", layer->thickness());
    layer->draw(0);
    note("cost", layer->cost());
  }
  note("process", stage->process(0));
}
