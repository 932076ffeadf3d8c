#pragma once
#include "render/shape.h"
#include "ui/analyse/reach.h"

namespace burin::ui {

/// The directions that the user tries on the sphere, or that Burin proposes, and their way into the job.
class Approaches : public QObject {
public:
    /// The part, or the painted area, by the first of `directions` that reaches it.
    struct Colouring {
        std::vector<Vec3> directions;
        std::map<int, render::LabelledArea> areas;  ///< By what `firstToReach` gives.
        /// Of a proposal only: the share that no allowed direction reaches though the ball fits.
        std::optional<double> unreachable;

        double shareOf(int first) const { return areas.contains(first) ? areas.at(first).share : 0; }
    };

    Approaches(Session& session, Reach& reach);

    const std::optional<Vec3>& hovered() const { return hovered_; }
    const std::optional<Vec3>& chosen() const { return chosen_; }
    /// The direction that the tool is shown in: the hovered, else the chosen, else the cone's safest.
    std::optional<Vec3> pose() const;
    /// Of the chosen direction, the proposal or the selected set-up; null until it is ready.
    const std::shared_ptr<const Colouring>& colouring() const { return colouring_; }
    /// Why the direction may not be a set-up; empty when it may.
    QString objectionTo(const Vec3& direction) const;

    /// A direction near an axis, the point's normal or one that is marked on the sphere is taken as exactly that.
    void hover(const std::optional<Vec3>& direction);
    /// Colours the part by what the hovered direction reaches; if that is the chosen one already, makes it a set-up.
    void chooseHovered();
    /// `leastGain` is the share of the area that is worth another set-up.
    void propose(double leastGain);
    /// Adds the chosen or the proposed directions to the job, each as a set-up that finishes its own area.
    void makeSetups();
    /// Those of the chosen or proposed directions from which the job has no set-up yet.
    std::vector<Vec3> newDirections() const;
    void forget();

    Signal changed;

private:
    /// Gives `plan` its areas: as a sketch at once, and then in full.
    void colour(const Colouring& plan, const ReachSettings& settings, const std::shared_ptr<const Paint>& paint,
                render::Detail detail = render::Detail::Sketch);
    void followSelection();

    Session& session_;
    Reach& reach_;
    std::optional<Vec3> hovered_, chosen_;
    std::shared_ptr<const Colouring> colouring_;
    std::string setupKey_;     ///< Stands for the selected set-up that is coloured.
    SphericalMap proposedIn_;  ///< The cells that were allowed when set-ups were last proposed.
};

/// The colour of what `firstToReach` gives.
render::Rgb reachColour(int first);

}  // namespace burin::ui
