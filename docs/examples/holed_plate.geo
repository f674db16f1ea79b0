// A plate of 60 by 40 mm with a hole of 8 mm. The strips at top and bottom are where it is pulled.
SetFactory("OpenCASCADE");
Rectangle(1) = {-30, -18, 0, 60, 36};
Rectangle(2) = {-30, 18, 0, 60, 2};
Rectangle(3) = {-30, -20, 0, 60, 2};
Disk(4) = {0, 0, 0, 4};
BooleanDifference(5) = {Surface{1}; Delete;}{Surface{4}; Delete;};
BooleanFragments{Surface{2, 3, 5}; Delete;}{}

Physical Surface("top") = {2};
Physical Surface("bottom") = {3};
Physical Surface("plate") = {5};
Mesh.MeshSizeMax = 0.7;
