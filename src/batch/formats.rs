//! The rows of a batch, for programs: JSON, JSON Lines, CSV and JUnit XML.

use std::io;

use quick_xml::Writer;
use quick_xml::events::{BytesDecl, BytesText, Event};
use serde_json::{Value, json};

use super::runner::{Outcome, Row};
use super::table::groups;

pub fn json(rows: &[Row]) -> Value {
    let groups = groups(rows).into_iter().map(|((number, input), members)| {
        json!({ "group": number, "input": input, "names": members.iter().map(|row| row.name()).collect::<Vec<_>>() })
    });
    json!({ "rows": rows.iter().map(object).collect::<Value>(), "groups": groups.collect::<Value>() })
}

fn object(row: &Row) -> Value {
    let mut object = row.report.clone();
    object["name"] = json!(row.name());
    object["outcome"] = json!(row.outcome.name());
    object["expected"] = json!(row.expected);
    object["group"] = json!(row.group.as_ref().map(|(number, _)| number));
    object["seconds"] = json!(row.time.as_millis() as f64 / 1000.0);
    object
}

pub fn json_lines(rows: &[Row]) -> io::Result<Vec<u8>> {
    Ok(rows.iter().flat_map(|row| format!("{}\n", object(row)).into_bytes()).collect())
}

pub fn csv(rows: &[Row]) -> io::Result<Vec<u8>> {
    let mut writer = csv::Writer::from_writer(Vec::new());
    writer.write_record(["name", "verdict", "outcome", "expected", "seconds", "group", "input", "reason"])?;
    for row in rows {
        let cells = [
            row.name(),
            row.verdict().into(),
            row.outcome.name().into(),
            row.expected.unwrap_or_default().into(),
            seconds(row),
            row.group.as_ref().map(|(number, _)| number.to_string()).unwrap_or_default(),
            row.input().unwrap_or_default().join(" "),
            row.reason().into(),
        ];
        writer.write_record(cells.map(inert))?;
    }
    writer.into_inner().map_err(csv::IntoInnerError::into_error)
}

/// Keeps a spreadsheet from taking a cell for a formula.
fn inert(cell: String) -> String {
    if cell.trim_start().starts_with(['=', '+', '-', '@']) { format!("'{cell}") } else { cell }
}

fn seconds(row: &Row) -> String {
    format!("{:.3}", row.time.as_secs_f64())
}

pub fn junit(rows: &[Row]) -> io::Result<Vec<u8>> {
    let count = |outcome| rows.iter().filter(|row| row.outcome == outcome).count().to_string();
    let totals = [
        ("name", "aspeq".to_owned()),
        ("tests", rows.len().to_string()),
        ("failures", count(Outcome::Failed)),
        ("errors", count(Outcome::Broken)),
        ("skipped", count(Outcome::Undecided)),
        ("time", format!("{:.3}", rows.iter().map(|row| row.time).sum::<std::time::Duration>().as_secs_f64())),
    ];
    let mut writer = Writer::new_with_indent(Vec::new(), b' ', 2);
    writer.write_event(Event::Decl(BytesDecl::new("1.0", Some("UTF-8"), None)))?;
    writer.create_element("testsuites").write_inner_content(|writer| {
        let suite =
            writer.create_element("testsuite").with_attributes(totals.iter().map(|(key, it)| (*key, it.as_str())));
        suite.write_inner_content(|writer| rows.iter().try_for_each(|row| test_case(writer, row))).map(drop)
    })?;
    let mut bytes = writer.into_inner();
    bytes.push(b'\n');
    Ok(bytes)
}

fn test_case(writer: &mut Writer<Vec<u8>>, row: &Row) -> io::Result<()> {
    let (name, time) = (legal_xml(&row.name()), seconds(row));
    let case =
        writer.create_element("testcase").with_attributes([("classname", "aspeq"), ("name", &name), ("time", &time)]);
    let tag = match row.outcome {
        Outcome::Passed => return case.write_empty().map(drop),
        Outcome::Failed => "failure",
        Outcome::Broken => "error",
        Outcome::Undecided => "skipped",
    };
    let expected = row.expected.map(|expected| format!("expected {expected}, got ")).unwrap_or_default();
    let message = legal_xml(&format!("{expected}{}: {}", row.verdict(), row.reason()));
    let lines: Vec<_> = row.input().into_iter().flatten().chain(row.why().map(String::from)).collect();
    let body = legal_xml(&lines.join("\n"));
    case.write_inner_content(|writer| {
        writer
            .create_element(tag)
            .with_attribute(("message", message.as_str()))
            .write_text_content(BytesText::new(&body))?;
        Ok(())
    })
    .map(drop)
}

/// Replaces the characters that XML cannot hold even when they are escaped.
fn legal_xml(text: &str) -> String {
    text.replace(
        |c: char| (c.is_control() && !matches!(c, '\n' | '\t')) || matches!(c, '\u{fffe}' | '\u{ffff}'),
        "\u{fffd}",
    )
}

#[cfg(test)]
mod tests {
    use super::*;

    fn row(name: &str, reason: &str) -> Row {
        let report = json!({ "verdict": "error", "reason": reason });
        Row {
            path: name.into(),
            outcome: Outcome::Broken,
            expected: None,
            report,
            time: Default::default(),
            group: None,
        }
    }

    #[test]
    fn csv_cells_stay_text() {
        let text = String::from_utf8(csv(&[row("=1+1.lp", "a, \"b\"")]).unwrap()).unwrap();
        assert_eq!(text.lines().nth(1), Some("'=1+1.lp,error,broken,,0.000,,,\"a, \"\"b\"\"\""));
    }

    #[test]
    fn junit_escapes_markup_and_drops_control_characters() {
        let text = String::from_utf8(junit(&[row("<a>&\".lp", "\u{1b}]]>")]).unwrap()).unwrap();
        assert!(text.contains("name=\"&lt;a&gt;&amp;&quot;.lp\""), "{text}");
        assert!(text.contains("message=\"error: \u{fffd}]]&gt;\""), "{text}");
    }
}
