#include "ui/view/blend_scene.h"

namespace burin::ui {
namespace {

constexpr Rgb kBlendTint = 0xffcf66, kSpineTint = 0xb0368c;

}  // namespace

BlendScene::BlendScene(Session& session, ViewArea& view, BlendPreviews& previews)
    : QObject(&previews), session_(session), view_(view), previews_(previews) {
    follow(this, {&previews.changed, &session.document.resultChanged, &session.cursorChanged, &themeChanged()},
           [this] { draw(); });
}

void BlendScene::rollTo(double share) {
    share_ = share;
    drawBall();
}

void BlendScene::showWetPaint(render::Drawable paint) {
    wet_ = std::move(paint);
    wetOn_ = previews_.ofSelected();
    draw();
}

void BlendScene::addSelected(const BlendPreview& preview, std::vector<render::Drawable>& drawables,
                             std::vector<LegendEntry>& legend) const {
    for (int k = 0; k < 2; ++k) {
        const render::SheetShapes& input = preview.inputs[k].shapes;
        drawables.push_back({input.faces, {.colour = kBlendInputTints[k], .lift = 0.5, .sectioned = true}});
        drawables.push_back(
            {input.passes,
             {.colour = mix(kBlendInputTints[k], Qt::black, 0.42).rgb() & 0xffffffU, .lift = 0.9, .sectioned = true}});
    }
    if (preview.blends.list.empty()) return;
    // A round lies inside the edge that it takes off, so it is drawn through the part, but not from behind.
    const bool buried = preview.blends.list[0].offset < 0;
    const render::Look look{.opacity = buried ? 0.99 : 1, .onTop = buried, .sectioned = true};
    const auto add = [&](const render::SharedShape& shape, Rgb colour, double width, double lift) {
        render::Look own = look;
        own.colour = colour;
        own.width = width;
        own.lift = lift;
        drawables.push_back({shape, own});
    };
    add(preview.shapes.faces, kBlendTint, 1, 1.2);
    add(preview.shapes.contactCurves, hue::kVermilion, 3, 3);
    add(preview.shapes.spines, kSpineTint, 3, 0);
    legend = {{"Blend", kBlendTint, render::Symbol::Square},
              {"Contact curves", hue::kVermilion},
              {"Spine and ball", kSpineTint}};
    if (preview.passes && (previews_.trial() || !session_.document.resultOf(*previews_.selected()))) {
        add(preview.passes, hue::kBlue, 1, 2);
        drawables.back().look.opacity = 0.45;
        legend.push_back({"Passes, where they touch", hue::kBlue});
    }
}

void BlendScene::draw() {
    const Node node = session_.selection();
    const auto selected = previews_.ofSelected();
    if (!selected || selected != wetOn_.lock()) wet_ = {};
    std::vector<render::Drawable> drawables{wet_};
    std::vector<LegendEntry> legend;
    Box3 bounds;
    for (const auto& [operation, preview] : previews_.all()) {
        bounds.extend(preview->bounds());
        if (preview == selected) addSelected(*preview, drawables, legend);
        if (preview == selected || node.isAnalysis()) continue;
        const render::Look plain{.colour = theme().part, .sectioned = true};
        drawables.push_back({preview->shapes.faces, plain});
        for (const BlendInput& input : preview->inputs)
            if (input.surface && !input.surface->ofPart) drawables.push_back({input.shapes.faces, plain});
    }
    view_.includeInSubject(bounds);
    view_.display(render::Layer::Blend, drawables);
    legend_->display(legend);
    drawBall();
}

void BlendScene::drawBall() {
    const auto preview = previews_.ofSelected();
    if (!preview || !preview->ball || session_.cursor()) return view_.display(render::Layer::RollingBall, {});
    const BlendSection section = render::sectionAlong(preview->blends.list, share_);
    const double offset = preview->blends.list[0].offsetAt(section);
    const render::SharedShape ball =
        section.scale == 1 ? preview->ball : render::share(render::ballShape(std::abs(offset)));
    render::Shape radii;
    for (const Vec3& normal : section.normals) radii.addSegment(Vec3::Zero(), preview->toPart * normal * -offset);
    view_.display(render::Layer::RollingBall,
                  {{render::share(std::move(radii)), {.colour = kSpineTint, .width = 1.5, .onTop = offset < 0}},
                   {ball, {.colour = 0xf2a3d3, .opacity = 0.62, .lift = 2, .onTop = offset < 0}}});
    view_.place(render::Layer::RollingBall, preview->toPart * section.centre);
}

}  // namespace burin::ui
