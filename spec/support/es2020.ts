// Part of tsconfig.es2020.json alone. A dependency's types can bring in a newer `lib`, and that check would
// then pass whatever lib/ used. These lines fail when it does.

// @ts-expect-error: ES2021
"".replaceAll("", "");
// @ts-expect-error: ES2022
[].at(0);
// @ts-expect-error: ES2022
Object.hasOwn({}, "");
// @ts-expect-error: ES2023
[].findLast(Boolean);
