#include "core/operations/area_settings.h"

namespace burin {

void AreaSettings::declare(Form& form) {
    using enum ParameterType;
    form.group("Area")
        .add(strokes, Text, "area_paint", "Faces to machine", std::string(),
             R"(Such as "patch X,Y,Z; cavity X,Y,Z; brush X,Y,Z,R", in the coordinates of the part's file.)")
        .add(avoidedStrokes, Text, "avoid_paint", "Faces to avoid", std::string(), "As the faces to machine.")
        .add(sketch, Text, "sketch", "Sketched boundary", std::string(), "Its corners, as x,y; x,y; x,y.")
        .add(faces, Text, "area_faces", "CAD faces to machine", std::string(), "Their numbers, between commas.")
        .add(avoidedFaces, Text, "avoid_faces", "CAD faces to avoid", std::string(), "Their numbers, between commas.")
        .length(avoidedAllowance, "avoid_allowance", "Stock to leave on avoided faces", 0, 0, 100,
                "The tool keeps this far from the faces to avoid.")
        .choice(outline, {Outline::None, Outline::Silhouette, Outline::Slice}, "outline", "Boundary from the part",
                "none=None|silhouette=Its silhouette|slice=A slice", "A boundary that follows the part.")
        .length(sliceHeight, "outline_z", "Height of the slice", 0, -1e6, 1e6, "Its outer loops are the boundary.")
        .when("outline", "slice")
        .number(slopeFrom, Angle, "slope_from", "Slopes from", 0, 0, 90, "Flatter faces are left out.")
        .unset("Level")
        .number(slopeTo, Angle, "slope_to", "Slopes up to", 90, 0, 90, "Steeper faces are left out.")
        .unset("Upright")
        .choice(containment, {Containment::Contact, Containment::On, Containment::Inside}, "containment",
                "At the border", "contact=Contact point|on=Axis on it|inside=Tool inside",
                "Contact point finishes the area up to its border, and does not roll over it.")
        .number(patchAngle, Angle, "patch_angle", "Crease angle", 25, 1, 90,
                "A patch and a brush stop at a bend of this much.");
}

}  // namespace burin
