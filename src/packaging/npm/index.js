// `require("cproto-protobuf").path` is the program itself, for builds that would rather not start
// Node.js for each call.
"use strict";

const platform = `${process.platform}-${process.arch}`;
const holder = `cproto-protobuf-${platform}`;

function findProgram() {
  if (!(holder in require("./package.json").optionalDependencies))
    throw new Error(`there is no package for ${platform}; build cproto from its source`);

  const name = process.platform === "win32" ? "cproto.exe" : "cproto";
  try {
    return require.resolve(`${holder}/bin/${name}`);
  } catch {
    throw new Error(`the package ${holder} holds the program, and is not installed; install it, ` +
                    "or install cproto-protobuf again without --omit=optional");
  }
}

exports.path = findProgram();
