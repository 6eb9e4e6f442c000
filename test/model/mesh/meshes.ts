/** The unit square as two triangles, with its bottom and top named, in both versions of Gmsh's format. */
const NAMES = '$PhysicalNames\n2\n1 5 "cold plate"\n1 6 "lid"\n$EndPhysicalNames';

export const SQUARE_22 = `$MeshFormat
2.2 0 8
$EndMeshFormat
${NAMES}
$Nodes
4
10 0 0 0
20 1 0 0
30 1 1 0
40 0 1 0
$EndNodes
$Elements
4
1 1 2 5 1 10 20
2 1 2 6 2 30 40
3 2 2 7 1 10 20 30
4 2 2 7 1 10 30 40
$EndElements
`;

export const SQUARE_41 = `$MeshFormat
4.1 0 8
$EndMeshFormat
${NAMES}
$Entities
0 2 1 0
1 0 0 0 1 0 0 1 5 0
2 0 1 0 1 1 0 1 6 0
1 0 0 0 1 1 0 1 7 0
$EndEntities
$Nodes
1 4 10 40
2 1 0 4
10
20
30
40
0 0 0
1 0 0
1 1 0
0 1 0
$EndNodes
$Elements
3 4 1 4
1 1 1 1
1 10 20
1 2 1 1
2 30 40
2 1 2 2
3 10 20 30
4 10 30 40
$EndElements
`;
