//! Links the library of `vampire-sys` into a Vampire executable, which `src/engine/embedded.rs` embeds.
//!
//! The library's C interface has neither arithmetic nor TPTP, but its package also holds Vampire's `main`.

use std::error::Error;
use std::hash::{DefaultHasher, Hash, Hasher};
use std::path::{Path, PathBuf};
use std::process::Command;
use std::{env, fs};

type Result<T> = std::result::Result<T, Box<dyn Error>>;

fn main() -> Result<()> {
    println!("cargo::rerun-if-changed=build.rs");
    if env::var_os("CARGO_FEATURE_VAMPIRE").is_none() {
        return Ok(());
    }
    let out = PathBuf::from(env::var("OUT_DIR")?);
    let cmake_folder = Path::new(&env::var("DEP_VAMPIRE_ROOT")?).join("build");
    let executable = out.join("vampire");

    // Cargo runs this script again for clippy and for each dependent crate, so the result is kept beside the library.
    let library = cmake_folder.join("libvampire_lib.a");
    let mut recipe = DefaultHasher::new();
    (include_str!("build.rs"), fs::metadata(&library)?.modified()?).hash(&mut recipe);
    let kept = cmake_folder.join(format!("aspeq-vampire-{:016x}", recipe.finish()));
    if fs::copy(&kept, &executable).is_err() {
        link(&Compiler::of(&cmake_folder)?, &library, &out, &executable)?;
        let partial = kept.with_extension(std::process::id().to_string());
        // Failing to keep it only costs time.
        let _ = fs::copy(&executable, &partial).and_then(|_| fs::rename(&partial, &kept));
    }
    Ok(())
}

/// The command that compiled the library. Vampire's headers change their layout with its flags.
struct Compiler {
    program: String,
    flags: Vec<String>,
    sources: PathBuf,
}

impl Compiler {
    fn of(cmake_folder: &Path) -> Result<Self> {
        let database: Vec<serde_json::Value> =
            serde_json::from_slice(&fs::read(cmake_folder.join("compile_commands.json"))?)?;
        let (main, command) = database
            .iter()
            .filter_map(|entry| Some((Path::new(entry["file"].as_str()?), entry["command"].as_str()?)))
            .find(|(file, _)| file.ends_with("vampire.cpp"))
            .ok_or("vampire-sys has no command for vampire.cpp")?;
        let mut words = shlex::split(command).ok_or("cannot read the command for vampire.cpp")?.into_iter();
        Ok(Self {
            program: words.next().ok_or("the command for vampire.cpp is empty")?,
            flags: words.take_while(|word| word != "-o").collect(),
            sources: main.parent().ok_or("vampire.cpp is in no folder")?.to_owned(),
        })
    }

    fn command(&self) -> Command {
        let mut command = Command::new(&self.program);
        command.args(&self.flags);
        command
    }
}

fn link(compiler: &Compiler, library: &Path, out: &Path, executable: &Path) -> Result<()> {
    // The package stops time limits from ending the process. A copy that comes before the library restores them.
    const PATCH: &str = "LIBRARY_MODE = true;";
    let timer = fs::read_to_string(compiler.sources.join("Lib/Timer.cpp"))?;
    if !timer.contains(PATCH) {
        return Err("Lib/Timer.cpp of vampire-sys has changed: check how its time limit ends the process".into());
    }
    let restored = out.join("Timer.cpp");
    fs::write(&restored, timer.replace(PATCH, "LIBRARY_MODE = false;"))?;

    let mut command = compiler.command();
    command.arg("-iquote").arg(compiler.sources.join("Lib"));
    command.arg(compiler.sources.join("vampire.cpp")).arg(restored).arg(library);
    command.arg("-pthread").arg("-o").arg(executable);
    if env::var("CARGO_CFG_TARGET_VENDOR")? == "apple" {
        command.arg("-Wl,-dead_strip");
    } else {
        command.args(["-Wl,--gc-sections", "-s"]);
        // Loading the C++ library takes longer than most proofs do, but not every system has the static one.
        let found = compiler.command().arg("-print-file-name=libstdc++.a").output()?.stdout;
        if Path::new(String::from_utf8_lossy(&found).trim()).is_absolute() {
            command.args(["-static-libstdc++", "-static-libgcc"]);
        }
    }
    let output = command.output()?;
    if !output.status.success() {
        eprintln!("{}", String::from_utf8_lossy(&output.stderr));
        return Err("linking Vampire failed".into());
    }
    Ok(())
}
