/* The shortest tour of six places, for subtours.py. These rows alone allow two triangles. */
min: 3 edge_A_B + 4 edge_A_C + 11 edge_A_D + 15 edge_A_E + 12 edge_A_F +
    4 edge_B_C + 8 edge_B_D + 12 edge_B_E + 9 edge_B_F + 10 edge_C_D +
    13 edge_C_E + 9 edge_C_F + 4 edge_D_E + 5 edge_D_F + 4 edge_E_F;

A: edge_A_B + edge_A_C + edge_A_D + edge_A_E + edge_A_F = 2;
B: edge_A_B + edge_B_C + edge_B_D + edge_B_E + edge_B_F = 2;
C: edge_A_C + edge_B_C + edge_C_D + edge_C_E + edge_C_F = 2;
D: edge_A_D + edge_B_D + edge_C_D + edge_D_E + edge_D_F = 2;
E: edge_A_E + edge_B_E + edge_C_E + edge_D_E + edge_E_F = 2;
F: edge_A_F + edge_B_F + edge_C_F + edge_D_F + edge_E_F = 2;

bin edge_A_B, edge_A_C, edge_A_D, edge_A_E, edge_A_F,
    edge_B_C, edge_B_D, edge_B_E, edge_B_F, edge_C_D,
    edge_C_E, edge_C_F, edge_D_E, edge_D_F, edge_E_F;
