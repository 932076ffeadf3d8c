// Which faces of the part an operation works on, and which it keeps off.
#pragma once
#include "core/document/form.h"

namespace burin {

struct AreaSettings {
    enum class Containment { Contact, On, Inside };
    enum class Outline { None, Silhouette, Slice };

    std::string strokes, avoidedStrokes;  ///< See `readStrokes`. They are in the coordinates of the part's file.
    std::string faces, avoidedFaces;      ///< The numbers of CAD faces.
    std::string sketch;                   ///< Places in work coordinates.
    Outline outline = Outline::None;
    double sliceHeight = 0;
    std::optional<double> slopeFrom, slopeTo;
    Containment containment = Containment::Contact;
    double avoidedAllowance = 0;
    double patchAngle = 25;

    void declare(Form& form);

    bool choosesFaces() const { return !strokes.empty() || !faces.empty(); }
    bool avoidsFaces() const { return !avoidedStrokes.empty() || !avoidedFaces.empty(); }
    /// Whether it limits the operation to less than all that is not avoided.
    bool hasBorder() const {
        return choosesFaces() || !sketch.empty() || outline != Outline::None || slopeFrom || slopeTo;
    }
};

}  // namespace burin
