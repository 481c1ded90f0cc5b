import { expect, test } from "vitest";
import { describeBoth, ok } from "../command.js";

describeBoth((pulljson) => {
  const json = '{"b\t":NaN,"a":[-Infinity,"x\ny"]}';
  const accepting = (form) => ["--control-characters", "--non-finite", form];

  test.each([
    [["check"], "null", ""],
    [["fmt", "-c"], "null", '{"b\\t":null,"a":[null,"x\\ny"]}\n'],
    [["fmt", "-c", "--keep-comments"], "string", '{"b\\t":"NaN","a":["-Infinity","x\\ny"]}\n'],
    [["fmt", "--canonical"], "null", '{"a":[null,"x\\ny"],"b\\t":null}'],
    [["get", "-r", "a[]"], "string", "-Infinity\nx\ny\n"],
    [["get", "a"], "string", '["-Infinity","x\\ny"]\n'],
    [["get", "a[0]", "--canonical"], "string", '"-Infinity"\n'],
    [["get", "a[1]", "-r"], "null", "x\ny\n"],
  ])("%j accepts the words as %s, and control characters", (args, form, out) => {
    expect(pulljson([...args, ...accepting(form)], json)).toEqual(ok(out));
  });

  test("tokens keeps to one line for each", () => {
    expect(pulljson(["tokens", "--lines", ...accepting("null")], '"\n" NaN')).toEqual(
      ok('1:1\t0\tstring\t"\\n"\n2:3\t4\tnumber\tNaN\n'),
    );
  });

  test("a string that is copied in pieces has its control characters escaped", () => {
    const value = "é\r\n\0😀 and more".repeat(20_000);
    const { out } = pulljson(["fmt", "--control-characters"], `"${value}"`);
    expect(out === `${JSON.stringify(value)}\n`).toBe(true);
  });

  test("errors advise the flags", () => {
    expect(pulljson(["fmt"], "[NaN]").err).toContain("the --non-finite flag accepts it");
    expect(pulljson(["fmt"], '"\n"').err).toContain("the --control-characters flag accepts it");
    const { status, err } = pulljson(["fmt", "--non-finite", "zero"]);
    expect(status).toBe(2);
    expect(err).toContain('--non-finite takes null or string, not "zero"');
  });
});
