# Writes the files beside it, whose true surfaces tests/io/cad_file_test.cpp knows: occt-draw -b -f make.tcl
pload MODELING XDE OCAF
param write.surfacecurve.mode 0

# An assembly: a ball, a ring, and one pin in two places.
psphere ball 10
ptorus ring 12 3
ttranslate ring 40 0 0
pcylinder pin 4 20
copy pin standing
ttranslate standing 0 30 0
copy pin lying
trotate lying 0 0 0 0 1 0 90
ttranslate lying 20 30 0
compound ball ring standing lying all
XNewDoc D
XAddShape D all 1
foreach {label name} {1 Assembly 2 Ball 3 Ring 4 Pin} { SetName D 0:1:1:$label $name }
WriteStep D assembly.step

# The ball and the ring as B-splines, and a block, in inches.
nurbsconvert splineBall ball
nurbsconvert splineRing ring
box block 0 20 0 25.4 12.7 5
compound splineBall splineRing block splines
param write.step.unit INCH
newmodel
stepwrite a splines splines_inch.step
param write.iges.unit INCH

# IGES as loose faces: the pin as B-splines, and the block.
nurbsconvert splinePin pin
compound splinePin block faces
newmodel
brepiges faces faces_inch.igs

# The border of a ball in one piece does not survive IGES, which makes a face that cannot be meshed.
compound splineBall block broken
newmodel
brepiges broken broken_ball.igs
