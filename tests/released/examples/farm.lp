/* Acres of wheat and barley, within a budget, a store and a field */
max: 143 wheat + 60 barley;

budget: 120 wheat + 210 barley <= 15000;
store: 110 wheat + 30 barley <= 4000;
field: wheat + barley <= 75;
