#include "core/document/schema.h"

namespace burin::schema {

const Specs& plan() {
    using enum ParameterType;
    static const Specs specs =
        Declare()
            .group("Plan")
            .add(Text, "material", "Material", std::string("Aluminium"), "A row of the table of feeds and speeds.")
            .choice("tools", "Tools", "job=The job's|library=From the library",
                    "What the plan may choose from. Tools from the library replace the job's.")
            .length("scallop", "Scallop", 0.01, 0.0001, 10, "The height of the ridges that finishing leaves.")
            .length("allowance", "Stock to leave", 0.3, 0.01, 100, "The material that roughing leaves for finishing.")
            .add(Flag, "ream", "Ream", false,
                 "Reams the holes that a reamer of the library fits. A reamer among the job's tools is always used.")
            .choice("threading", "Threads", "none=None|tap=Tap|mill=Thread mill",
                    "Threads the holes that have the tapping size of one of the tools.")
            .number(Integer, "setups", "Most set-ups", 1, 1, 99,
                    "Usually one on three axes, where each is a new clamping with its own program, and 12 on a table.")
            .unset("As usual")
            .add(Flag, "five_axes", "Five axes at once", true,
                 "With rotary axes, finishes a sculptured part in one go rather than in many set-ups.")
            .add(Flag, "orient", "Best side up", false,
                 "Turns the part over when that lets the tool see clearly more of it.")
            .add(Text, "forbidden", "Forbidden directions", std::string(),
                 "No further set-up comes from these cells of the sphere. Paint them under Reach.")
            .done();
    return specs;
}

}  // namespace burin::schema
