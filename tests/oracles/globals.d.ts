// The live page loads the library as a plain script.
declare const echarts: typeof import("echarts");
